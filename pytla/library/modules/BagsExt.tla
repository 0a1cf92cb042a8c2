---- MODULE BagsExt ----
LOCAL INSTANCE Integers
LOCAL INSTANCE Bags
LOCAL INSTANCE Folds

BagAdd(B, e) == (e :> CopiesIn(e, B) + 1) @@ B
BagRemoveAll(B, e) == [d \in DOMAIN B \ {e} |-> B[d]]
BagRemove(B, e) == IF CopiesIn(e, B) > 1 THEN [B EXCEPT ![e] = @ - 1] ELSE BagRemoveAll(B, e)

LOCAL Copies(v, count) ==
  IF count >= 0 THEN [i \in 1..count |-> v]
  ELSE _fail_on("a bag cannot hold {} copies of an element", count)
\* Op takes the result so far and then an element, and meets the elements in order.
FoldBag(Op(_, _), base, B) ==
  _fold_set(LAMBDA result, e : _fold(Op, result, Copies(e, B[e])), base, DOMAIN B)
\* The copies of each element are folded from base by themselves, so base should be neutral.
\* As in TLC, the elements are taken in order whatever Pick says.
MapThenFoldBag(Op(_, _), base, F(_), Pick(_), B) ==
  LET AllCopies(e) == _fold(Op, base, Copies(F(e), B[e]))
  IN MapThenFoldSet(Op, base, AllCopies, LAMBDA S : _set_to_sequence(S)[1], DOMAIN B)
SumBag(B) == FoldBag(+, 0, B)
ProductBag(B) == FoldBag(LAMBDA product, e : product * e, 1, B)
====
