\* A step that leaves the subscript alone satisfies [A]_v, whatever else it changes.
\* verdict: ok
\* distinct: 8

\* flags: -property "[][x' > x]_<<x, y>>"
\* verdict: action-property
\* trace: 2

\* flags: -property "[][FALSE]_(x \div 3)"
\* verdict: action-property
\* trace: 4
---- MODULE Subscripts ----
EXTENDS Naturals
VARIABLES x, y
Init == x = 0 /\ y = 0
Next == (x < 3 /\ x' = x + 1 /\ y' = y) \/ (y' = 1 - y /\ x' = x) \/ UNCHANGED <<x, y>>
Rises == [][x' > x]_x /\ [][x' = 2]_(x > 1)
====
---- CONFIG Subscripts ----
INIT Init NEXT Next PROPERTY Rises
====
