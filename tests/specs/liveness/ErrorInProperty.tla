\* A temporal property that has no value in some state is not passed.
\* verdict: error
\* at: 2 \div x
---- MODULE ErrorInProperty ----
EXTENDS Naturals
VARIABLE x
Next == x > 0 /\ x' = x - 1
Spec == x = 2 /\ [][Next]_x /\ WF_x(Next)
Halves == []<>(2 \div x = 1)
====
---- CONFIG ErrorInProperty ----
SPECIFICATION Spec PROPERTY Halves CHECK_DEADLOCK FALSE
====
