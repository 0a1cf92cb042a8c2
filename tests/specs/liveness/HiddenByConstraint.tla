\* A constraint that cuts off every fair behaviour makes any property hold, with two warnings.
\* verdict: ok
\* distinct: 3
\* warning: constraints cut behaviours off
\* warning: No behaviour satisfies
---- MODULE HiddenByConstraint ----
EXTENDS Naturals
VARIABLE x
Spec == x = 0 /\ [][x' = x + 1]_x /\ WF_x(x' = x + 1)
Small == x < 3
Never == <>(x = 99)
====
---- CONFIG HiddenByConstraint ----
SPECIFICATION Spec PROPERTY Never CONSTRAINT Small
====
