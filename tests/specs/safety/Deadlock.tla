\* The stuttering that [][Next]_x allows does not prevent a deadlock; a step in place does.
\* verdict: deadlock
\* exit: 11
\* trace: 3
\* warning: Only deadlock is checked

\* flags: -deadlock
\* verdict: ok
\* distinct: 3
\* warning: nothing to check

\* flags: -const Idles=TRUE
\* verdict: ok
\* distinct: 3
---- MODULE Deadlock ----
EXTENDS Naturals
CONSTANT Idles
VARIABLE x
Spec == x = 0 /\ [][(x < 2 /\ x' = x + 1) \/ (Idles /\ UNCHANGED x)]_x
====
---- CONFIG Deadlock ----
SPECIFICATION Spec CONSTANT Idles = FALSE
====
