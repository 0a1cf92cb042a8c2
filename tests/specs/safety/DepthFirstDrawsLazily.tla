\* Depth first finds a violation without listing the 10^12 initial states.
\* flags: -dfs -depth 3
\* verdict: invariant
\* trace: 3
---- MODULE DepthFirstDrawsLazily ----
EXTENDS Naturals
VARIABLES f, n
Init == f \in [1..12 -> 0..9] /\ n = 0
Next == n' = n + 1 /\ UNCHANGED f
Inv == n < 2
====
---- CONFIG DepthFirstDrawsLazily ----
INIT Init NEXT Next INVARIANT Inv
====
