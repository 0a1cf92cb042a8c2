\* A test that is moved ahead of its guard must not fail: only (1,6), (2,3), (3,2) and (6,1) pass.
\* verdict: ok
\* initial: 4
---- MODULE GuardedTests ----
EXTENDS Naturals, Sequences
VARIABLES x, y, s
Init == /\ x \in 0..6
        /\ s \in {<<>>, <<1>>}
        /\ y \in 0..6
        /\ x * y * Len(s) = 6
        /\ 6 % x = 0
        /\ Head(s) = 1
Next == UNCHANGED <<x, y, s>>
Inv == 6 \div x = y
====
---- CONFIG GuardedTests ----
INIT Init NEXT Next INVARIANT Inv
====
