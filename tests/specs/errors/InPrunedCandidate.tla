\* The second conjunct has no value for a function that the third refuses. The conjunction is false
\* whatever it is, and such a function is never completed, so nothing fails.
\* only: optimised
\* verdict: ok
\* distinct: 486

\* Taken in the order written, as TLC takes them, they fail.
\* flags: -noOptimise
\* verdict: error
\* at: 6 \div (f[1] + f[6])
---- MODULE InPrunedCandidate ----
EXTENDS Naturals
VARIABLE f
Init == /\ f \in [1..6 -> 0..2]
        /\ 6 \div (f[1] + f[6]) > 0
        /\ f[1] # 0
Next == UNCHANGED f
====
---- CONFIG InPrunedCandidate ----
INIT Init NEXT Next
====
