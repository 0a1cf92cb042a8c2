\* A view may merge states that a temporal property tells apart.
\* verdict: ok
\* warning: VIEW
---- MODULE WithView ----
EXTENDS Naturals
VARIABLES x, steps
Next == x' = 1 - x /\ steps' = steps + 1
Spec == x = 0 /\ steps = 0 /\ [][Next]_<<x, steps>> /\ WF_x(Next)
Position == x
Returns == []<>(x = 0)
====
---- CONFIG WithView ----
SPECIFICATION Spec PROPERTY Returns VIEW Position
====
