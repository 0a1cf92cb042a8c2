\* Sets on both sides of the sizes at which a representation might change.
\* verdict: ok
\* distinct: 131
---- MODULE LargeSets ----
EXTENDS Naturals, FiniteSets
VARIABLE s
Init == s = {}
Next == s' = IF Cardinality(s) = 130 THEN {} ELSE s \cup {(Cardinality(s) * 37) % 131}
Inv == LET odd == {i \in s : i % 2 = 1}
           f == [i \in s |-> {i}]
       IN /\ (s \ odd) \cup odd = s /\ odd \subseteq s /\ s \cap odd = odd
          /\ Cardinality((0..130) \ s) = 131 - Cardinality(s)
          /\ UNION {f[i] : i \in DOMAIN f} = s /\ f \in [s -> SUBSET s]
          /\ \A i \in odd : [f EXCEPT ![i] = {}][i] = {}
====
---- CONFIG LargeSets ----
INIT Init NEXT Next INVARIANT Inv
====
