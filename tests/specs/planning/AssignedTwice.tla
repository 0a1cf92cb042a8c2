\* The second mention of a primed variable is a test.
\* verdict: ok
\* distinct: 3
\* depth: 2
---- MODULE AssignedTwice ----
EXTENDS Naturals
VARIABLE x
Init == x \in 0..5 /\ x = 0
Next == \/ x' \in 1..4 /\ x' \in 3..9
        \/ x' = 7 /\ x' = 8
        \/ x' = 9 /\ UNCHANGED x
Inv == x \in {0, 3, 4}
====
---- CONFIG AssignedTwice ----
INIT Init NEXT Next INVARIANT Inv
====
