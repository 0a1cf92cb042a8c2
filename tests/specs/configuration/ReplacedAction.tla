\* An action and a table of values can be put in by the configuration.
\* verdict: deadlock
\* trace: 3
\* last: x = 2
---- MODULE ReplacedAction ----
EXTENDS Naturals
CONSTANT After(_)
VARIABLE x
Step == x' = 99
Lookup == x # 2 /\ x' = After(x)
Spec == x = 0 /\ [][Step]_x
====
---- CONFIG ReplacedAction ----
SPECIFICATION Spec CONSTANTS Step <- Lookup After(0) = 5 After(5) = 2
====
