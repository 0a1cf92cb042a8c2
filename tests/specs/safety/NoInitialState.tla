\* A check of nothing says so.
\* verdict: ok
\* distinct: 0
\* warning: no initial state
---- MODULE NoInitialState ----
EXTENDS Naturals
VARIABLE x
Init == x \in 1..3 /\ x > 3
Next == x' = x
Inv == x = 99
====
---- CONFIG NoInitialState ----
INIT Init NEXT Next INVARIANT Inv
====
