\* ENABLED ignores constraints, needs only some variables assigned, and nests.
\* verdict: ok
\* distinct: 4
---- MODULE Enabled ----
EXTENDS Naturals
VARIABLES x, y
Up == x < 5 /\ x' = x + 1
Halve == \E h \in 0..x : 2 * h = x /\ x' = h
Init == x = 0 /\ y = 0
Next == Up /\ y' = IF ENABLED Halve THEN 1 ELSE 0
Small == x <= 3
Inv == /\ ENABLED Up
       /\ ENABLED Halve <=> x % 2 = 0
       /\ ENABLED <<Halve>>_x <=> x \in {2, 4}
       /\ ENABLED [FALSE]_x
       /\ ~ENABLED (x' = 1 /\ x' = 2)
       /\ ENABLED (Up /\ ENABLED Halve) <=> x % 2 = 0
       /\ y = x % 2
====
---- CONFIG Enabled ----
INIT Init NEXT Next INVARIANT Inv CONSTRAINT Small
====
