---- MODULE Functions ----
EXTENDS Integers, Folds

Range(f) == {f[x] : x \in DOMAIN f}
Restrict(f, S) == [x \in S |-> f[x]]
RestrictDomain(f, Test(_)) == Restrict(f, {x \in DOMAIN f : Test(x)})
RestrictValues(f, Test(_)) == Restrict(f, {x \in DOMAIN f : Test(f[x])})
IsRestriction(part, whole) == \A x \in DOMAIN part : x \in DOMAIN whole /\ part[x] = whole[x]
Pointwise(f, g, Op(_, _)) == [x \in DOMAIN f |-> Op(f[x], g[x])]

\* What f does not reach goes to the first element of S.
Inverse(f, S, T) ==
  LET reached == Range(f)
  IN [y \in T |-> CHOOSE x \in S : y \notin reached \/ f[x] = y]
AntiFunction(f) == [y \in Range(f) |-> CHOOSE x \in DOMAIN f : f[x] = y]

IsInjective(f) == _cardinality(Range(f)) = _cardinality(DOMAIN f)
Injection(S, T) == {f \in [S -> T] : IsInjective(f)}
Surjection(S, T) == {f \in [S -> T] : T \subseteq Range(f)}
Bijection(S, T) == {f \in [S -> T] : IsInjective(f) /\ T \subseteq Range(f)}
ExistsInjection(S, T) == _cardinality(S) <= _cardinality(T)
ExistsSurjection(S, T) == IF T = {} THEN S = {} ELSE _cardinality(S) >= _cardinality(T)
ExistsBijection(S, T) == _cardinality(S) = _cardinality(T)

\* Op takes a value and then the result so far, and meets the keys in order.
FoldFunction(Op(_, _), base, f) == _fold_set(LAMBDA result, x : Op(f[x], result), base, DOMAIN f)
FoldFunctionOnSet(Op(_, _), base, f, keys) ==
  IF keys \subseteq DOMAIN f THEN _fold_set(LAMBDA result, x : Op(f[x], result), base, keys)
  ELSE _fail_on("the function to fold is not defined on {}", keys \ DOMAIN f)
SumFunctionOnSet(f, keys) == _fold(LAMBDA sum, x : sum + f[x], 0, _in_any_order(keys))
SumFunction(f) == SumFunctionOnSet(f, DOMAIN f)
====
