\* Print is heard once for each evaluation, in the order of the states.
\* verdict: deadlock
\* printed: <<0, {}>> | <<1, {1}>> | <<2, {1, 2}>>
---- MODULE Printing ----
EXTENDS Naturals, TLC
VARIABLE x
Init == x = 0
Next == PrintT(<<x, {i \in {2, 1} : i <= x}>>) /\ x < 2 /\ x' = x + 1
====
---- CONFIG Printing ----
INIT Init NEXT Next
====
