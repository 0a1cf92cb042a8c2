\* Records of functions of subsets: 9 disjoint pairs, and 3 ordered ones.
\* verdict: ok
\* initial: 27
---- MODULE NestedShapes ----
EXTENDS Naturals
VARIABLE r
Init == /\ r \in [own : [{"p", "q"} -> SUBSET {1, 2}], at : (1..3) \X (1..3)]
        /\ r.own["p"] \cap r.own.q = {}
        /\ r.at[1] < r.at[2]
Next == r' = [r EXCEPT !.own = [p |-> @.q, q |-> @.p]]
Inv == r.at[1] # 3
====
---- CONFIG NestedShapes ----
INIT Init NEXT Next INVARIANT Inv
====
