\* A later part is searched only as deep as a shorter trace could lie, also where it is narrow.
\* verdict: invariant
\* trace: 41
\* last: bad = 40 /\ x = 40 /\ rank = 2
---- MODULE DeepParts ----
EXTENDS Naturals
VARIABLES bad, x, rank
Init == rank \in 1..4 /\ bad = <<90, 40, 70, 41>>[rank] /\ x = 0
Next == x' = x + 1 /\ UNCHANGED <<bad, rank>>
Inv == x # bad
====
---- CONFIG DeepParts ----
INIT Init NEXT Next INVARIANT Inv
====
