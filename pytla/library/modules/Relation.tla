---- MODULE Relation ----
\* A relation is a function from pairs to booleans or, for the names that end in Under, an operator.
EXTENDS Naturals, FiniteSets

IsReflexiveUnder(Op(_, _), S) == \A a \in S : Op(a, a)
IsIrreflexiveUnder(Op(_, _), S) == ~\E a \in S : Op(a, a)
IsSymmetricUnder(Op(_, _), S) == \A a, b \in S : Op(a, b) => Op(b, a)
IsAntiSymmetricUnder(Op(_, _), S) == \A a, b \in S : a = b \/ ~Op(a, b) \/ ~Op(b, a)
IsAsymmetricUnder(Op(_, _), S) == \A a, b \in S : Op(a, b) => ~Op(b, a)
IsTransitiveUnder(Op(_, _), S) == \A a, b \in S : Op(a, b) => \A c \in S : Op(b, c) => Op(a, c)
LOCAL ComparesAll(Op(_, _), S) == \A a, b \in S : a = b \/ Op(a, b) \/ Op(b, a)
IsPartiallyOrderedUnder(Op(_, _), S) ==
  IsReflexiveUnder(Op, S) /\ IsAntiSymmetricUnder(Op, S) /\ IsTransitiveUnder(Op, S)
IsStrictlyPartiallyOrderedUnder(Op(_, _), S) ==
  IsIrreflexiveUnder(Op, S) /\ IsTransitiveUnder(Op, S)
IsTotallyOrderedUnder(Op(_, _), S) == IsPartiallyOrderedUnder(Op, S) /\ ComparesAll(Op, S)
IsStrictlyTotallyOrderedUnder(Op(_, _), S) ==
  IsStrictlyPartiallyOrderedUnder(Op, S) /\ ComparesAll(Op, S)

IsReflexive(R, S) == IsReflexiveUnder(LAMBDA a, b : R[a, b], S)
IsIrreflexive(R, S) == IsIrreflexiveUnder(LAMBDA a, b : R[a, b], S)
IsSymmetric(R, S) == IsSymmetricUnder(LAMBDA a, b : R[a, b], S)
IsAntiSymmetric(R, S) == IsAntiSymmetricUnder(LAMBDA a, b : R[a, b], S)
IsAsymmetric(R, S) == IsAsymmetricUnder(LAMBDA a, b : R[a, b], S)
IsTransitive(R, S) == IsTransitiveUnder(LAMBDA a, b : R[a, b], S)
IsPartiallyOrdered(R, S) == IsPartiallyOrderedUnder(LAMBDA a, b : R[a, b], S)
IsStrictlyPartiallyOrdered(R, S) == IsStrictlyPartiallyOrderedUnder(LAMBDA a, b : R[a, b], S)
IsTotallyOrdered(R, S) == IsTotallyOrderedUnder(LAMBDA a, b : R[a, b], S)
IsStrictlyTotallyOrdered(R, S) == IsStrictlyTotallyOrderedUnder(LAMBDA a, b : R[a, b], S)

\* Warshall's algorithm, on the set that each element leads to.
LOCAL Closed(after) ==
  LET Through(known, b) ==
        [a \in DOMAIN known |-> IF b \in known[a] THEN known[a] \cup known[b] ELSE known[a]]
  IN _fold(Through, after, _in_any_order(DOMAIN after))
TransitiveClosure(R, S) ==
  LET after == Closed([a \in S |-> {b \in S : R[a, b]}])
  IN [a, b \in S |-> b \in after[a]]
ReflexiveTransitiveClosure(R, S) ==
  LET after == Closed([a \in S |-> {b \in S : a = b \/ R[a, b]}])
  IN [a, b \in S |-> b \in after[a]]
IsConnected(R, S) ==
  LET after == Closed([a \in S |-> {b \in S : a = b \/ R[a, b]}])
  IN \A a \in S : after[a] = S
====
