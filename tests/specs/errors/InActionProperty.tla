\* An action property that has no value is not passed.
\* verdict: error
\* exit: 75
\* violated: Divides
\* at: x % x'
\* trace: 3
---- MODULE InActionProperty ----
EXTENDS Naturals
VARIABLE x
Init == x = 2
Next == x > 0 /\ x' = x - 1
Divides == [][x % x' = 0]_x
====
---- CONFIG InActionProperty ----
INIT Init NEXT Next PROPERTY Divides
====
