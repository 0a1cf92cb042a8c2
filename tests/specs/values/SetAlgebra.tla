\* Every set operator, against its definition, on each pair of subsets.
\* verdict: ok
\* distinct: 256
---- MODULE SetAlgebra ----
EXTENDS Integers, FiniteSets
VARIABLES a, b
U == {-1, 0, 2, 70}
Init == a = {} /\ b = {}
Next == \E u \in U : (a' = a \cup {u} /\ b' = b) \/ (b' = b \union {u} /\ a' = a)
Inv == /\ a \cup b = {u \in U : u \in a \/ u \in b}
       /\ a \cap b = {u \in U : u \in a /\ u \in b}
       /\ a \ b = {u \in U : u \in a /\ u \notin b}
       /\ a \subseteq b <=> \A u \in a : u \in b
       /\ a \cap b = {} <=> ~\E u \in a : u \in b
       /\ Cardinality(a \cup b) + Cardinality(a \intersect b) = Cardinality(a) + Cardinality(b)
       /\ UNION {a, b, {}} = a \cup b /\ UNION SUBSET a = a /\ UNION {{u} : u \in a} = a
       /\ (SUBSET a) \cap (SUBSET b) = SUBSET (a \cap b)
       /\ Cardinality(SUBSET a) = 2 ^ Cardinality(a)
       /\ a \X b = {<<u, v>> : u \in a, v \in b}
       /\ {u : <<u, v>> \in a \X b} = IF b = {} THEN {} ELSE a
       /\ {<<u, v>> \in a \X b : u = v} = {<<u, u>> : u \in a \cap b}
       /\ Cardinality({u * 0 : u \in a}) = IF a = {} THEN 0 ELSE 1
       /\ Cardinality({a, b}) = (IF a = b THEN 1 ELSE 2) /\ IsFiniteSet(a)
====
---- CONFIG SetAlgebra ----
INIT Init NEXT Next INVARIANT Inv
====
