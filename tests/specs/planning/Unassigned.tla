\* A step that leaves a variable free is an error, with the way to it.
\* verdict: error
\* exit: 75
\* message: lost
\* trace: 3
---- MODULE Unassigned ----
EXTENDS Naturals
VARIABLES x, lost
Init == x = 0 /\ lost = 0
Next == x' = x + 1 /\ (x < 2 => UNCHANGED lost)
====
---- CONFIG Unassigned ----
INIT Init NEXT Next
====
