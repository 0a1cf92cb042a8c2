\* State 3 is met first at the limit, and must be explored when a shorter way reaches it.
\* flags: -dfs -depth 4
\* verdict: deadlock
\* trace: 4
\* last: x = 5
---- MODULE DepthFirstRevisits ----
EXTENDS Naturals
VARIABLE x
Init == x = 0
Next == (x < 5 /\ x' = x + 1) \/ (x = 0 /\ x' = 3)
====
---- CONFIG DepthFirstRevisits ----
INIT Init NEXT Next
====
