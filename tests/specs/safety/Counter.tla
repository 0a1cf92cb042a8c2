\* An invariant is checked before the search runs into the deadlock.
\* verdict: invariant
\* violated: Small
\* trace: 4

\* flags: -const Limit=9
\* verdict: deadlock
\* distinct: 6
---- MODULE Counter ----
EXTENDS Naturals
CONSTANT Limit
VARIABLE x
Init == x = 0
Next == x < 5 /\ x' = x + 1
Small == x < Limit
====
---- CONFIG Counter ----
INIT Init NEXT Next INVARIANT Small CONSTANT Limit = 3
====
