\* A state that one step may not reach is still explored when another step does.
\* verdict: ok
\* distinct: 5
\* depth: 5
---- MODULE ActionConstraint ----
EXTENDS Naturals
VARIABLE x
Init == x = 0
Next == x' \in 0..4
Gentle == x' <= x + 1
Inv == x < 5
====
---- CONFIG ActionConstraint ----
INIT Init NEXT Next ACTION_CONSTRAINT Gentle INVARIANT Inv
====
