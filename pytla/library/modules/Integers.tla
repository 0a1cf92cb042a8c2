---- MODULE Integers ----
EXTENDS Naturals
Int == _int
-. a == _subtract(0, a)
====
