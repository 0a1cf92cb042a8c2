\* A constraint that has no value does not just cut the state off.
\* verdict: error
\* at: 4 \div x
---- MODULE InConstraint ----
EXTENDS Naturals
VARIABLE x
Init == x = 2
Next == x' = x - 1
Bound == 4 \div x > 0
====
---- CONFIG InConstraint ----
INIT Init NEXT Next CONSTRAINT Bound
====
