\* Lazy sets that are chosen at run time, passed to recursive operators, counted and compared.
\* verdict: ok
\* distinct: 3
---- MODULE LazySetsAsValues ----
EXTENDS Integers, Sequences, FiniteSets
VARIABLE n
Init == n = 1
Next == n' = (n % 3) + 1
RECURSIVE Nest(_, _), Wrap(_, _)
Nest(S, k) == IF k = 0 THEN S ELSE Nest(Seq(S), k - 1)
Wrap(v, k) == IF k = 0 THEN v ELSE Wrap(<<v>>, k - 1)
Types == <<Nat \ {n}, {i \in Int : i # n}, (Nat \cup {-n}) \cap (Int \ {n})>>
Inv == /\ Wrap(n, n) \in Nest(Nat, n) /\ Wrap(-n, n) \notin Nest(Nat, n)
       /\ n \notin Types[n] /\ n + 1 \in Types[n]
       /\ Cardinality(SUBSET (1..(100 * n))) = 2 ^ (100 * n)
       /\ Cardinality([1..(30 * n) -> 1..10]) = 10 ^ (30 * n)
       /\ Cardinality([a : 1..(10^9), b : 1..n]) = n * 10^9
       /\ Seq({n}) = Seq({n}) /\ Seq({n}) # Seq({0}) /\ Nat # {n} /\ n..(10^12) \subseteq Nat
       /\ n \in UNION {Nat, {-n}} /\ "a" \notin {n} \cup Nat /\ n \notin {"a"} /\ n \notin Seq(Nat)
====
---- CONFIG LazySetsAsValues ----
INIT Init NEXT Next INVARIANT Inv
====
