\* EXCEPT outside the domain changes nothing, does not evaluate its right side, and warns.
\* verdict: ok
\* distinct: 3
\* warning: EXCEPT
---- MODULE ExceptOutsideDomain ----
EXTENDS Naturals
VARIABLES f, k
Init == f = <<0, 0>> /\ k = 1
Next == f' = [f EXCEPT ![k] = 6 \div (3 - k)] /\ k' = IF k < 3 THEN k + 1 ELSE k
Inv == k = 3 => f = <<3, 6>>
====
---- CONFIG ExceptOutsideDomain ----
INIT Init NEXT Next INVARIANT Inv
====
