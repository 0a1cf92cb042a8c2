\* A primed ENABLED is about the step after this one.
\* verdict: deadlock
\* trace: 3
\* last: x = 2
---- MODULE PrimedEnabled ----
EXTENDS Naturals
VARIABLE x
Up == x < 3 /\ x' = x + 1
Init == x = 0
Next == Up /\ (ENABLED Up)'
====
---- CONFIG PrimedEnabled ----
INIT Init NEXT Next
====
