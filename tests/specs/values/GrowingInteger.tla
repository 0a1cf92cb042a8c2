\* A trace shows an integer that has outgrown the machine's word: 3^41 is the first above 2^64.
\* verdict: invariant
\* trace: 42
\* last: x = 36472996377170786403
---- MODULE GrowingInteger ----
EXTENDS Naturals
VARIABLE x
Init == x = 1
Next == x' = 3 * x
Inv == x < 2^64
====
---- CONFIG GrowingInteger ----
INIT Init NEXT Next INVARIANT Inv
====
