---- MODULE SetLaws ----
EXTENDS FiniteSetsExt, Sequences, TLCExt

ASSUME FoldSet(LAMBDA x, s : Append(s, x), <<>>, {3, 1, 2}) = <<1, 2, 3>>
ASSUME ReduceSet(-, {1, 10}, 100) = 10 - (1 - 100)
ASSUME SumSet({}) = 0 /\ SumSet({2, 5}) = 7 /\ ProductSet({}) = 1 /\ ProductSet({2, 5}) = 10
ASSUME MapThenSumSet(Len, {"ab", "cd", "e"}) = 5
ASSUME Max({-4, 9, 2}) = 9 /\ Min({-4, 9, 2}) = -4
ASSUME AssertError("", Max({})) /\ AssertError("", Min({"a"}))
ASSUME FlattenSet({{1, 2}, {2, 3}}) = 1..3 /\ SymDiff({1, 2}, {2, 3}) = {1, 3}
ASSUME Quantify(1..10, LAMBDA n : n > 7) = 3
ASSUME ChooseUnique(1..5, LAMBDA n : n * n = 9) = 3
ASSUME AssertError("", ChooseUnique(1..5, LAMBDA n : n > 3))
ASSUME \A n \in 0..5, k \in -1..6 : kSubset(k, 1..n) = {S \in SUBSET (1..n) : Cardinality(S) = k}
ASSUME Cardinality(kSubset(39, 1..40)) = 40
ASSUME Choices({{1, 2}, {2, 3}}) = {{2}, {1, 2}, {1, 3}, {2, 3}}
ASSUME Choices({}) = {{}} /\ Choices({{1}, {}}) = {}
====
