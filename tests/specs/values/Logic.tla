\* The connectives, on every row of their truth tables, as tests and as values.
\* verdict: ok
\* distinct: 4
---- MODULE Logic ----
EXTENDS Naturals
VARIABLES p, q
Init == p \in BOOLEAN /\ q \in BOOLEAN
Next == p' = (p => q) /\ q' = (p # q)
N(b) == IF b THEN 1 ELSE 0
Inv == /\ N(p /\ q) = N(p) * N(q) /\ N(p \/ q) = N(p) + N(q) - N(p \land q) /\ N(~p) = 1 - N(p)
       /\ (p => q) = (N(p) <= N(q)) /\ (p <=> q) = (N(p) = N(q)) /\ (p \equiv q) = (p = q)
       /\ <<p \lor q, \lnot p>> = <<\E b \in {p, q} : b, \A b \in {p} : \neg b>>
       /\ (CASE p -> 1 [] q -> 2 [] OTHER -> 3) = IF p THEN 1 ELSE IF q THEN 2 ELSE 3
====
---- CONFIG Logic ----
INIT Init NEXT Next INVARIANT Inv
====
