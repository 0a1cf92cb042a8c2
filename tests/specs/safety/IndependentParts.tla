\* A variable that never changes splits the search; the totals are those of the whole.
\* verdict: ok
\* initial: 4
\* distinct: 14
\* depth: 5

\* flags: -inv "x < 4"
\* verdict: invariant
\* trace: 5
\* last: top = 4 /\ x = 4
---- MODULE IndependentParts ----
EXTENDS Naturals
VARIABLES top, x
Init == top \in 1..4 /\ x = 0
Next == x' = (x + 1) % (top + 1) /\ UNCHANGED top
Inv == x <= top
====
---- CONFIG IndependentParts ----
INIT Init NEXT Next INVARIANT Inv
====
