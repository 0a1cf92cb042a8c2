\* From 1, doubling and adding one reach 100 (binary 1100100) in 6 + 2 steps.
\* verdict: invariant
\* trace: 9
\* last: x = 100

\* flags: -dfid 12
\* verdict: invariant
\* trace: 9

\* flags: -dfs -depth 9
\* verdict: invariant
\* trace: 9

\* flags: -dfs -depth 8
\* verdict: bounded
\* exit: 0
\* message: more than 8 states

\* flags: -dfid 8
\* verdict: bounded
---- MODULE ShortestTrace ----
EXTENDS Naturals
VARIABLE x
Init == x = 1
Next == x' = x + 1 \/ x' = 2 * x
Inv == x # 100
====
---- CONFIG ShortestTrace ----
INIT Init NEXT Next INVARIANT Inv
====
