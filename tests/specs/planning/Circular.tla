\* No order solves two equations that each need the other.
\* verdict: error
\* exit: 75
---- MODULE Circular ----
EXTENDS Naturals
VARIABLES x, y
Init == x = 0 /\ y = 0
Next == x' = y' + 1 /\ y' = x' - 1
====
---- CONFIG Circular ----
INIT Init NEXT Next
====
