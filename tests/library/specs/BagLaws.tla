---- MODULE BagLaws ----
EXTENDS Bags, BagsExt, BagsTheorems, Integers, Sequences, FiniteSets, TLCExt
B == "x" :> 2 @@ "y" :> 1
Small == UNION {[S -> 1..2] : S \in SUBSET {1, 2, 5}}

ASSUME IsABag(B) /\ IsABag(EmptyBag) /\ ~IsABag(<<0>>) /\ ~IsABag(<<"x">>)
ASSUME BagToSet(B) = {"x", "y"} /\ SetToBag({1, 2}) = <<1, 1>>
ASSUME BagIn("x", B) /\ ~BagIn("z", B) /\ CopiesIn("x", B) = 2 /\ CopiesIn("z", B) = 0
ASSUME BagCardinality(B) = 3 /\ BagCardinality(EmptyBag) = 0
ASSUME \A a, b \in Small :
  /\ (a (+) b) (-) b = a
  /\ IsABag(a (-) b)
  /\ a \sqsubseteq b <=> a (-) b = EmptyBag
  /\ a # b => BagUnion({a, b}) = a (+) b
ASSUME \A b \in Small : SubBag(b) = {a \in Small : a \sqsubseteq b}
ASSUME BagOfAll(LAMBDA n : n % 2, <<3, 4, 5>>) = (0 :> 4 @@ 1 :> 8)

ASSUME \A b \in Small, e \in {1, 2, 3} :
  /\ BagAdd(b, e) = b (+) (e :> 1)
  /\ BagRemove(b, e) = b (-) (e :> 1)
  /\ BagRemoveAll(b, e) = b (-) (e :> 9)
ASSUME FoldBag(Append, <<>>, 7 :> 1 @@ 4 :> 2) = <<4, 4, 7>>
ASSUME MapThenFoldBag(\o, <<>>, LAMBDA e : <<-e>>, LAMBDA S : CHOOSE e \in S : TRUE, <<2, 1>>)
         = <<-1, -1, -2>>
ASSUME SumBag(3 :> 2 @@ 5 :> 1) = 11 /\ ProductBag(3 :> 2 @@ 5 :> 1) = 45
ASSUME AssertError("", SumBag(3 :> -2))

ASSUME Scaling(2, B) = B (+) B /\ Scaling(0, B) = EmptyBag /\ SeqToBag(<<"x", "y", "x">>) = B
====
