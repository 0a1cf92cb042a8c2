\* Each process is served only if each is treated fairly. 30 conditions are not 2^30 cases.
\* verdict: ok
\* distinct: 31

\* flags: -const Favoured=1..29
\* verdict: temporal-property
\* violated: Served
---- MODULE QuantifiedFairness ----
EXTENDS Naturals
CONSTANT Favoured
VARIABLE owner
Take(p) == owner = 0 /\ owner' = p
Free == owner # 0 /\ owner' = 0
Next == Free \/ \E p \in 1..30 : Take(p)
Spec == owner = 0 /\ [][Next]_owner /\ WF_owner(Free) /\ \A p \in Favoured : SF_owner(Take(p))
Served == \A p \in 1..30 : []<>(owner = p)
====
---- CONFIG QuantifiedFairness ----
SPECIFICATION Spec PROPERTY Served CONSTANT Favoured = 1..30
====
