\* Without fairness every state may stutter for ever.
\* verdict: temporal-property
\* exit: 13
\* violated: Ends
\* trace: 1
\* loop: stuttering
\* warning: no fairness
---- MODULE NoFairness ----
EXTENDS Naturals
VARIABLE x
Spec == x = 0 /\ [][x' = 1]_x
Ends == <>(x = 1)
====
---- CONFIG NoFairness ----
SPECIFICATION Spec PROPERTY Ends
====
