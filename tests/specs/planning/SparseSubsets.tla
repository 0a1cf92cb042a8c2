\* The subsets of 1..10 without neighbours number Fibonacci(12); a step adds one element.
\* verdict: ok
\* initial: 144
\* distinct: 144
\* depth: 1
---- MODULE SparseSubsets ----
EXTENDS Naturals, FiniteSets
VARIABLE s
Sparse(t) == \A i \in 1..9 : i \in t => i + 1 \notin t
Init == s \in SUBSET (1..10) /\ Sparse(s)
Next == \E i \in 1..10 : s' = s \cup {i} /\ Sparse(s')
Inv == Cardinality(s) <= 5
====
---- CONFIG SparseSubsets ----
INIT Init NEXT Next INVARIANT Inv
====
