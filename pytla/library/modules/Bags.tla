---- MODULE Bags ----
\* A bag is a function from its elements to how many copies it has of each.
EXTENDS TLC
LOCAL INSTANCE Naturals
LOCAL Total(Term(_), S) == _fold(LAMBDA sum, x : sum + Term(x), 0, _in_any_order(S))

IsABag(B) == ~_fails(DOMAIN B) /\ \A e \in DOMAIN B : _member(B[e], _nat) /\ B[e] > 0
BagToSet(B) == DOMAIN B
SetToBag(S) == [e \in S |-> 1]
BagIn(e, B) == e \in DOMAIN B
EmptyBag == <<>>
CopiesIn(e, B) == IF e \in DOMAIN B THEN B[e] ELSE 0
BagCardinality(B) == Total(LAMBDA e : B[e], DOMAIN B)

A (+) B == [e \in DOMAIN A \cup DOMAIN B |-> CopiesIn(e, A) + CopiesIn(e, B)]
A (-) B == [e \in {d \in DOMAIN A : A[d] > CopiesIn(d, B)} |-> A[e] - CopiesIn(e, B)]
A \sqsubseteq B == \A e \in DOMAIN A : A[e] <= CopiesIn(e, B)
BagUnion(S) == _fold((+), EmptyBag, _in_any_order(S))
SubBag(B) ==
  LET Extend(bags, e) == bags \cup {bag @@ (e :> n) : bag \in bags, n \in 1..B[e]}
  IN _fold(Extend, {EmptyBag}, _in_any_order(DOMAIN B))
BagOfAll(F(_), B) ==
  _fold(LAMBDA bag, e : bag (+) (F(e) :> B[e]), EmptyBag, _in_any_order(DOMAIN B))
====
