\* A state that is cut off is checked, and prevents a deadlock, but is not counted or explored.
\* verdict: ok
\* distinct: 4
\* generated: 5
\* depth: 4

\* flags: -inv "x < 4"
\* verdict: invariant
\* trace: 5

\* flags: -property "[][x' < 4]_x"
\* verdict: action-property
\* trace: 5
---- MODULE Constraint ----
EXTENDS Naturals
VARIABLE x
Init == x = 0
Next == x' = x + 1
Small == x <= 3
Inv == x < 5
====
---- CONFIG Constraint ----
INIT Init NEXT Next CONSTRAINT Small INVARIANT Inv
====
