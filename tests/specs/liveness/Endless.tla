\* A violation is found along the way, in a state space that has no end.
\* only: python
\* verdict: temporal-property
\* loop: stuttering
---- MODULE Endless ----
EXTENDS Naturals
VARIABLE x
Spec == x = 0 /\ [][x' = x + 1]_x
Leaves == <>(x > 0)
====
---- CONFIG Endless ----
SPECIFICATION Spec PROPERTY Leaves
====
