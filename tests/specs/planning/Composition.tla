\* The state in the middle of A \cdot B is not a state of the behaviour.
\* verdict: deadlock
\* trace: 4
\* last: x = 14
---- MODULE Composition ----
EXTENDS Naturals
VARIABLE x
Init == x = 0
Add == x' = x + 1
Double == x < 8 /\ x' = 2 * x
Next == Add \cdot Double
Even == x % 2 = 0
Composed == [][Add \cdot Double /\ ~(Double \cdot Add)]_x
====
---- CONFIG Composition ----
INIT Init NEXT Next INVARIANT Even PROPERTY Composed
====
