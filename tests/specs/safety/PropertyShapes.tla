\* One PROPERTY holds an initial predicate, an invariant and an action property.
\* verdict: ok
\* distinct: 4

\* flags: -const Start=1
\* verdict: initial-property
\* exit: 13
\* trace: 1

\* flags: -const Top=2
\* verdict: invariant
\* exit: 12
\* trace: 4

\* flags: -const Stride=2
\* verdict: action-property
\* trace: 2
---- MODULE PropertyShapes ----
EXTENDS Naturals
CONSTANTS Start, Top, Stride
VARIABLE x
Spec == x = 0 /\ [][x < 3 /\ x' = x + 1]_x
Shape == x = Start /\ [](x <= Top) /\ \A i \in 0..2 : [][x = i => x' = i + Stride]_x
====
---- CONFIG PropertyShapes ----
SPECIFICATION Spec PROPERTY Shape CONSTANTS Start = 0 Top = 3 Stride = 1 CHECK_DEADLOCK FALSE
====
