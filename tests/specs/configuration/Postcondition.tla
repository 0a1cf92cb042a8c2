\* A postcondition sees the counts of the search.
\* verdict: ok

\* flags: -postCondition Shallow
\* verdict: postcondition
\* exit: 10
\* violated: Shallow
---- MODULE Postcondition ----
EXTENDS Naturals, TLC
VARIABLE x
Init == x = 0
Next == x' = (x + 1) % 4
Counted == TLCGet("stats").distinct = 4 /\ TLCGet("stats").diameter = 4
Shallow == TLCGet("stats").diameter < 4
====
---- CONFIG Postcondition ----
INIT Init NEXT Next POSTCONDITION Counted
====
