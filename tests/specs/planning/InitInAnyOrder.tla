\* Each conjunct reads what a later one assigns. The x from 1 to 3 have x choices of y each.
\* verdict: ok
\* initial: 6
\* distinct: 6
---- MODULE InitInAnyOrder ----
EXTENDS Naturals
VARIABLES x, y, z
Init == z > y /\ z = x + y /\ y \in 1..x /\ x \in 1..3
Next == UNCHANGED <<x, y, z>>
Inv == z - y = x /\ y <= x
====
---- CONFIG InitInAnyOrder ----
INIT Init NEXT Next INVARIANT Inv
====
