\* No function maps into an empty set, also if that set is only found empty by listing it.
\* verdict: ok
\* distinct: 4
---- MODULE EmptyFunctionSet ----
EXTENDS Naturals
VARIABLES x, y
Init == x \in 0..2 /\ y = {}
Next == x' = x /\ y' = [{"a", "b"} -> (x..0) \cap (0..2)]
Inv == x > 0 => y = {}
====
---- CONFIG EmptyFunctionSet ----
INIT Init NEXT Next INVARIANT Inv
====
