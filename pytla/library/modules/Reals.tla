---- MODULE Reals ----
EXTENDS Integers
Real == _fail("the set Real is not supported: there are no real numbers")
a / b == _fail("real division (/) is not supported: use \\div for integers")
Infinity == _fail("Infinity is not supported: there are no real numbers")
====
