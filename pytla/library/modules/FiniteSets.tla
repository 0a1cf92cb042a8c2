---- MODULE FiniteSets ----
IsFiniteSet(S) == _is_finite(S)
Cardinality(S) == _cardinality(S)
====
