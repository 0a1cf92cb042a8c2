\* A violation points to the smallest part of the invariant that is false.
\* verdict: invariant
\* at: f[k] < 2
\* line: 13
\* trace: 3
---- MODULE Culprit ----
EXTENDS Naturals
VARIABLE f
Init == f = <<0, 0>>
Next == f' = [f EXCEPT ![2] = @ + 1]
Inv == /\ DOMAIN f = 1..2
       /\ \A k \in 1..2 :
            f[k] < 2
====
---- CONFIG Culprit ----
INIT Init NEXT Next INVARIANT Inv
====
