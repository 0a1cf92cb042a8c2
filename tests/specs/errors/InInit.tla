\* An error on one initial candidate is not lost among the others.
\* verdict: error
\* exit: 75
\* message: cannot divide 6 by 0
\* at: 6 \div x
---- MODULE InInit ----
EXTENDS Integers
VARIABLES x, y
Init == x \in -2..2 /\ y = 6 \div x
Next == UNCHANGED <<x, y>>
====
---- CONFIG InInit ----
INIT Init NEXT Next
====
