---- MODULE RelationLaws ----
EXTENDS Relation
S == 1..4
Of(Op(_, _)) == [a, b \in S |-> Op(a, b)]
Divides(a, b) == b % a = 0
Follows(a, b) == b = a + 1
Cycles(a, b) == b = (a % 4) + 1

ASSUME IsReflexive(Of(Divides), S) /\ ~IsReflexive(Of(Follows), S)
ASSUME IsIrreflexive(Of(Follows), S) /\ ~IsIrreflexive(Of(Divides), S)
ASSUME IsSymmetric(Of(#), S) /\ ~IsSymmetric(Of(Divides), S)
ASSUME IsAntiSymmetric(Of(Divides), S) /\ ~IsAntiSymmetric(Of(#), S)
ASSUME IsAsymmetric(Of(Follows), S) /\ ~IsAsymmetric(Of(Divides), S)
ASSUME IsTransitive(Of(Divides), S) /\ ~IsTransitive(Of(Follows), S)
ASSUME IsPartiallyOrdered(Of(Divides), S) /\ ~IsPartiallyOrdered(Of(>), S)
ASSUME IsStrictlyPartiallyOrdered(Of(>), S) /\ ~IsStrictlyPartiallyOrdered(Of(Follows), S)
ASSUME IsTotallyOrdered(Of(>=), S) /\ ~IsTotallyOrdered(Of(Divides), S)
ASSUME IsStrictlyTotallyOrdered(Of(>), S)
ASSUME ~IsStrictlyTotallyOrderedUnder(LAMBDA a, b : a # b /\ Divides(a, b), S)

ASSUME TransitiveClosure(Of(Follows), S) = Of(<)
ASSUME TransitiveClosure(Of(Cycles), S) = Of(LAMBDA a, b : TRUE)
ASSUME ReflexiveTransitiveClosure(Of(Follows), S) = Of(<=)
ASSUME IsConnected(Of(Cycles), S) /\ ~IsConnected(Of(Follows), S)
====
