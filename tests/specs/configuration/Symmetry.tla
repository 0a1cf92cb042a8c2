\* The 27 states fall into 10 orbits, and a trace is still a behaviour.
\* verdict: ok
\* distinct: 10
\* depth: 7

\* flags: -inv "\E p \in P : f[p] < 2"
\* verdict: invariant
\* trace: 7
---- MODULE Symmetry ----
EXTENDS Naturals, TLC
CONSTANT P
VARIABLE f
Init == f = [p \in P |-> 0]
Next == \E p \in P : f' = [f EXCEPT ![p] = (@ + 1) % 3]
Inv == f \in [P -> 0..2]
Alike == Permutations(P)
====
---- CONFIG Symmetry ----
INIT Init NEXT Next INVARIANT Inv SYMMETRY Alike CONSTANT P = {p1, p2, p3}
====
