\* An initial state is checked even if a constraint cuts it off.
\* verdict: invariant
\* exit: 12
\* trace: 1
\* last: x = 3
---- MODULE BadInitialState ----
EXTENDS Naturals
VARIABLE x
Init == x \in 1..3
Next == UNCHANGED x
Small == x < 3
Inv == x # 3
====
---- CONFIG BadInitialState ----
INIT Init NEXT Next INVARIANT Inv CONSTRAINT Small
====
