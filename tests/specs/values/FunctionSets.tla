\* Sets of functions, records and tuples, built and walked.
\* verdict: ok
\* distinct: 12
---- MODULE FunctionSets ----
EXTENDS Naturals, FiniteSets, TLC
VARIABLES d, c
Init == d = {} /\ c = {}
Next == d' \in SUBSET {1, 2} /\ c' \in {{}, {"u"}, {"u", "v"}}
Size(s) == Cardinality(s)
Inv == /\ Size({f \in [d -> c] : DOMAIN f = d}) = IF d = {} THEN 1 ELSE Size(c) ^ Size(d)
       /\ [p : d, q : c] = {[q |-> v, p |-> u] : u \in d, v \in c}
       /\ [{1, 2} -> c] = c \X c /\ [{"p"} -> d] = [p : d]
       /\ d \X c \X d = {<<u, v, w>> : u, w \in d, v \in c}
       /\ (d \X c) \X d = {<<<<u, v>>, w>> : u, w \in d, v \in c}
       /\ Permutations(d) = {f \in [d -> d] : {f[u] : u \in d} = d}
       /\ \A f \in [d -> [c -> d]] : \A u \in d : f[u] \in [c -> d]
====
---- CONFIG FunctionSets ----
INIT Init NEXT Next INVARIANT Inv
====
