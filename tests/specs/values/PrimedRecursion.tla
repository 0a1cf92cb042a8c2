\* A recursive function of the state has other values when it is primed.
\* verdict: ok
\* distinct: 9
---- MODULE PrimedRecursion ----
EXTENDS Naturals
VARIABLE f
total[k \in 0..2] == IF k = 0 THEN 0 ELSE f[k] + total[k - 1]
RECURSIVE Total(_)
Total(k) == IF k = 0 THEN 0 ELSE f[k] + Total(k - 1)
Init == f = <<0, 0>>
Next == f' \in [1..2 -> 0..2] /\ total[2]' = total[2] + 1
Counts == [][Total(2)' = Total(2) + 1]_f
====
---- CONFIG PrimedRecursion ----
INIT Init NEXT Next PROPERTY Counts CHECK_DEADLOCK FALSE
====
