\* Warnings of checks that say less than they seem to.
\* verdict: ok
\* warning: never taken: Dead
\* warning: Trivial is TRUE
\* warning: AtFirst is about initial states only
---- MODULE Vacuity ----
EXTENDS Naturals
VARIABLE x
Init == x = 0
Live == x' = 1 - x
Dead == x = 2 /\ x' = 0
Next == Live \/ Dead
Trivial == 1 < 2
AtFirst == x = 0
====
---- CONFIG Vacuity ----
INIT Init NEXT Next INVARIANT Trivial PROPERTY AtFirst
====
