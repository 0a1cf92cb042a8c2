\* Primed variables are read before they are assigned, and assigned from the right side.
\* verdict: deadlock
\* trace: 4
\* last: x = 3 /\ y = 6 /\ z = 9
---- MODULE NextInAnyOrder ----
EXTENDS Naturals
VARIABLES x, y, z
Init == 0 = x /\ y = 0 /\ z = 0
Next == z' < 10 /\ z' = x' + y' /\ y' = 2 * x' /\ x + 1 = x'
====
---- CONFIG NextInAnyOrder ----
INIT Init NEXT Next
====
