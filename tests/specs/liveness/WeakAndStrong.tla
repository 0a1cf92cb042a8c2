\* An action that is enabled only now and then needs strong fairness.
\* verdict: temporal-property
\* violated: Ends
\* trace: 2
\* loop: 1

\* flags: -const Strong=TRUE
\* verdict: ok
\* distinct: 3
---- MODULE WeakAndStrong ----
EXTENDS Naturals
CONSTANT Strong
VARIABLE x
Flip == x < 2 /\ x' = 1 - x
Leave == x = 1 /\ x' = 2
Spec == x = 0 /\ [][Flip \/ Leave]_x /\ WF_x(Flip) /\ IF Strong THEN SF_x(Leave) ELSE WF_x(Leave)
Ends == <>(x = 2)
====
---- CONFIG WeakAndStrong ----
SPECIFICATION Spec PROPERTY Ends CONSTANT Strong = FALSE CHECK_DEADLOCK FALSE
====
