---- MODULE FunctionLaws ----
EXTENDS Functions, Sequences, TLC, TLCExt
f == <<5, 6, 5>>
Sets == {{}, {1}, {1, 2}, {1, 2, 3}}

ASSUME Range(f) = {5, 6} /\ Restrict(f, {1, 2}) = <<5, 6>>
ASSUME RestrictDomain(f, LAMBDA i : i > 2) = 3 :> 5
ASSUME RestrictValues(f, LAMBDA v : v = 6) = 2 :> 6
ASSUME IsRestriction(2 :> 6, f) /\ ~IsRestriction(2 :> 5, f) /\ ~IsRestriction(4 :> 5, f)
ASSUME Pointwise(f, <<1, 2, 3>>, -) = <<4, 4, 2>>
ASSUME Inverse(f, 1..3, 5..7) = (5 :> 1 @@ 6 :> 2 @@ 7 :> 1)
ASSUME AntiFunction(<<2, 3, 1>>) = <<3, 1, 2>>
ASSUME IsInjective(<<5, 6>>) /\ ~IsInjective(f) /\ AssertError("", IsInjective({1}))
ASSUME Injection({1, 2}, {7, 8}) = {<<7, 8>>, <<8, 7>>} /\ Surjection({1, 2}, {7}) = {<<7, 7>>}
ASSUME \A S, T \in Sets :
  /\ Bijection(S, T) = Injection(S, T) \cap Surjection(S, T)
  /\ ExistsInjection(S, T) <=> Injection(S, T) # {}
  /\ ExistsSurjection(S, T) <=> Surjection(S, T) # {}
  /\ ExistsBijection(S, T) <=> Bijection(S, T) # {}

Push(v, s) == Append(s, v)
ASSUME FoldFunction(Push, <<>>, 9 :> "b" @@ 0 :> "a") = <<"a", "b">>
ASSUME FoldFunctionOnSet(Push, <<>>, f, {2, 3}) = <<6, 5>>
ASSUME AssertError("", FoldFunctionOnSet(Push, <<>>, f, {4}))
ASSUME SumFunction(f) = 16 /\ SumFunctionOnSet(f, {1, 3}) = 10 /\ SumFunction(<<>>) = 0

Largest(S) == CHOOSE x \in S : \A y \in S : y <= x
ASSUME MapThenFoldSet(Push, <<0>>, LAMBDA x : 10 * x, Largest, 1..3) = <<0, 10, 20, 30>>
====
