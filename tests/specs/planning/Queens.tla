\* A function is pruned while it is built: 92 of the 16,777,216 candidates remain.
\* only: optimised
\* verdict: ok
\* initial: 92

\* flags: -const N=4
\* verdict: ok
\* initial: 2
---- MODULE Queens ----
EXTENDS Integers
CONSTANT N
VARIABLE q
Init == /\ q \in [1..N -> 1..N]
        /\ \A i, j \in 1..N : i < j => q[i] # q[j] /\ q[i] - q[j] # j - i /\ q[j] - q[i] # j - i
Next == UNCHANGED q
Inv == {q[i] : i \in 1..N} = 1..N
====
---- CONFIG Queens ----
INIT Init NEXT Next INVARIANT Inv CONSTANT N = 8
====
