\* A guard of many disjunctions is one test, not 2^40 branches.
\* verdict: ok
\* distinct: 3
---- MODULE WideGuard ----
EXTENDS Naturals
VARIABLE x
Init == x = 0
Next == (\A i \in 1..40 : x < i + 5 \/ x < i + 6) /\ x' = (x + 1) % 3
Inv == x < 3
====
---- CONFIG WideGuard ----
INIT Init NEXT Next INVARIANT Inv
====
