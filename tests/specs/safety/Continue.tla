\* -continue reports each formula once, explores everything, and still fails.
\* flags: -continue
\* verdict: invariant
\* exit: 12
\* violated: BelowFour, BelowTwo, Rises
\* trace: 3
\* distinct: 6
---- MODULE Continue ----
EXTENDS Naturals
VARIABLE x
Init == x = 0
Next == x' = (x + 1) % 6
BelowTwo == x < 2
BelowFour == x < 4
BelowNine == x < 9
Rises == [][x' > x]_x
====
---- CONFIG Continue ----
INIT Init NEXT Next INVARIANTS BelowFour BelowTwo BelowNine PROPERTY Rises
====
