\* Fairness asks only for steps that change its subscript.
\* verdict: temporal-property
\* loop: stuttering
\* last: x = 1 /\ y = 0
---- MODULE FairnessSubscript ----
EXTENDS Naturals
VARIABLES x, y
Next == IF x = 0 THEN x' = 1 /\ y' = y ELSE y' = 1 /\ x' = x
Spec == x = 0 /\ y = 0 /\ [][Next]_<<x, y>> /\ WF_x(Next)
Ends == <>(y = 1)
====
---- CONFIG FairnessSubscript ----
SPECIFICATION Spec PROPERTY Ends
====
