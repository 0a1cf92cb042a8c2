\* A simulation never claims that there is no error.
\* flags: -simulate num=20 -depth 5 -seed 1
\* verdict: bounded

\* flags: -simulate num=20 -depth 6 -seed 1
\* verdict: invariant
\* trace: 7
---- MODULE Simulation ----
EXTENDS Naturals
VARIABLES n, coin
Init == n = 0 /\ coin \in BOOLEAN
Next == n' = n + 1 /\ coin' \in BOOLEAN
Inv == n < 6
====
---- CONFIG Simulation ----
INIT Init NEXT Next INVARIANT Inv
====
