\* \subseteq assigns, in Init and in Next.
\* verdict: ok
\* initial: 3
\* distinct: 7
\* depth: 2
---- MODULE Subseteq ----
EXTENDS Naturals, FiniteSets
VARIABLE s
Init == s \subseteq 1..3 /\ Cardinality(s) = 2
Next == s' \subseteq s
Inv == s # 1..3
====
---- CONFIG Subseteq ----
INIT Init NEXT Next INVARIANT Inv
====
