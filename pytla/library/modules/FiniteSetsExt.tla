---- MODULE FiniteSetsExt ----
EXTENDS Integers, FiniteSets, Folds, Functions

\* Op takes an element and then the result so far, and meets the elements in order.
FoldSet(Op(_, _), base, S) == _fold_set(LAMBDA result, x : Op(x, result), base, S)
ReduceSet(Op(_, _), S, base) == FoldSet(Op, base, S)
MapThenSumSet(F(_), S) == _fold(LAMBDA sum, x : sum + F(x), 0, _in_any_order(S))
SumSet(S) == _fold(+, 0, _in_any_order(S))
ProductSet(S) == _fold(LAMBDA product, x : product * x, 1, _in_any_order(S))

LOCAL Best(Beats(_, _), S, complaint) ==
  LET items == _in_any_order(S)
  IN IF items = <<>> THEN _fail(complaint)
     ELSE _fold(LAMBDA best, x : IF Beats(x, best) THEN x ELSE best, items[1], items)
Max(S) == Best(>, S, "the empty set has no Max")
Min(S) == Best(<, S, "the empty set has no Min")

FlattenSet(S) == UNION S
SymDiff(S, T) == (S \cup T) \ (S \cap T)
Quantify(S, Test(_)) == Cardinality({x \in S : Test(x)})
ChooseUnique(S, Test(_)) ==
  LET found == {x \in S : Test(x)}
  IN IF Cardinality(found) = 1 THEN _in_any_order(found)[1]
     ELSE _fail_on("ChooseUnique needs exactly one element to qualify, but found {}", found)

\* Subsets grow an element at a time, and only those that can still reach size k are kept.
kSubset(k, S) ==
  LET items == _in_any_order(S)
      n == _length(items)
      Decide(subsets, i) ==
        {T \in subsets : Cardinality(T) + (n - i) >= k}
          \cup {T \cup {items[i]} : T \in {U \in subsets : Cardinality(U) < k}}
  IN IF k \in 0..n THEN _fold(Decide, {{}}, [i \in 1..n |-> i]) ELSE {}

\* The sets made by taking one element from each member of S.
Choices(S) ==
  _fold(LAMBDA made, T : {U \cup {x} : U \in made, x \in T}, {{}}, _in_any_order(S))
====
