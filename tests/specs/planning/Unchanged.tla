\* UNCHANGED sees through tuples, definitions and calls, and compares anything else.
\* verdict: ok
\* distinct: 6
\* depth: 4
---- MODULE Unchanged ----
EXTENDS Naturals
VARIABLES a, b, c
Pair(u, v) == <<u, v>>
rest == <<b, <<c>>>>
Init == a = 0 /\ b = 0 /\ c = 0
Next == \/ a < 2 /\ a' = a + 1 /\ UNCHANGED rest
        \/ b' \in 0..3 /\ UNCHANGED (b \div 2) /\ UNCHANGED Pair(a, c) /\ UNCHANGED <<>>
Inv == b < 2 /\ c = 0
====
---- CONFIG Unchanged ----
INIT Init NEXT Next INVARIANT Inv
====
