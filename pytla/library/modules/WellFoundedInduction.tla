---- MODULE WellFoundedInduction ----
\* A relation is a set of pairs here.
EXTENDS NaturalsInduction
IsTransitivelyClosedOn(R, S) ==
  \A a, b \in S : <<a, b>> \in R => \A c \in S : <<b, c>> \in R => <<a, c>> \in R
SetLessThan(x, R, S) == {y \in S : <<y, x>> \in R}
\* A finite set is used up by taking away its minimal elements, unless some of it is on a cycle.
IsWellFoundedOn(R, S) ==
  LET Peel(left, round) == {x \in left : SetLessThan(x, R, left) # {}}
  IN _fold(Peel, S, _in_any_order(S)) = {}
WFDefOn(R, S, Def(_, _)) ==
  \A f, g : \A x \in S : (\A y \in SetLessThan(x, R, S) : f[y] = g[y]) => Def(f, x) = Def(g, x)
OpDefinesFcn(f, S, Def(_, _)) == f = CHOOSE g : g = [x \in S |-> Def(g, x)]
WFInductiveDefines(f, S, Def(_, _)) == f = [x \in S |-> Def(f, x)]
WFInductiveUnique(S, Def(_, _)) ==
  \A f, g : WFInductiveDefines(f, S, Def) /\ WFInductiveDefines(g, S, Def) => f = g
OpToRel(Op(_, _), S) == {pair \in S \X S : Op(pair[1], pair[2])}
TransitiveClosureOn(R, S) ==
  LET Through(T, x) == T \cup ({a \in S : <<a, x>> \in T} \X {b \in S : <<x, b>> \in T})
  IN _fold(Through, {pair \in S \X S : pair \in R}, _in_any_order(S))
PreImage(F(_), S, R) == OpToRel(LAMBDA a, b : <<F(a), F(b)>> \in R, S)
LexPairOrdering(R1, R2, S1, S2) ==
  OpToRel(LAMBDA a, b : <<a[1], b[1]>> \in R1 \/ (a[1] = b[1] /\ <<a[2], b[2]>> \in R2), S1 \X S2)
LexProductOrdering(R, S, n) ==
  LET Precedes(a, b) == \E i \in 1..n : <<a[i], b[i]>> \in R /\ \A j \in 1..(i - 1) : a[j] = b[j]
  IN OpToRel(Precedes, [1..n -> S])
====
