\* An action property is checked on a step to a state that is already known.
\* verdict: action-property
\* exit: 13
\* violated: Rises
\* trace: 4
\* last: x = 0
---- MODULE StepToSeenState ----
EXTENDS Naturals
VARIABLE x
Spec == x = 0 /\ [][x' = (x + 1) % 3]_x
Rises == [][x' > x]_x
====
---- CONFIG StepToSeenState ----
SPECIFICATION Spec PROPERTY Rises
====
