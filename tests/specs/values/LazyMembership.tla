\* Membership in sets that are endless or too large to build.
\* verdict: ok
\* distinct: 4
---- MODULE LazyMembership ----
EXTENDS Integers, Sequences, FiniteSets, TLC
VARIABLE x
Init == x = -1
Next == x' = IF x = 2 THEN -1 ELSE x + 1
Inv == /\ x \in Int /\ ToString(x) \in STRING /\ (x > 0) \in BOOLEAN
       /\ \A holds \in {x \in Nat, {x} \in SUBSET Nat, {x, 5} \subseteq Nat, <<x, 1>> \in Seq(Nat),
                        <<x, "s">> \in Nat \X STRING, [a |-> x] \in [a : Nat],
                        [i \in 1..40 |-> x] \in [1..40 -> Nat], x \in 0..2000000000,
                        <<[a |-> {x}]>> \in Seq([a : SUBSET Nat]), x \in Int \ {-1},
                        x \in Nat \cup {-2}, x \in Nat \cap Int, x \in {i \in Int : i > -1},
                        {{x}} \in SUBSET SUBSET (0..50), x \in UNION {Nat}} : holds = (x >= 0)
       /\ <<x>> \notin [1..2 -> Int] /\ <<x, x, x>> \notin Int \X Int
       /\ [a |-> x] \notin [a : Int, b : Int] /\ [b |-> x] \notin [a : Int]
       /\ <<>> \in Seq({x}) /\ <<x, x + 1>> \notin Seq({x})
       /\ Nat \cap {x, 7} = IF x < 0 THEN {7} ELSE {x, 7}
       /\ {x} \ Nat = IF x < 0 THEN {x} ELSE {}
       /\ ~IsFiniteSet(Seq({x}))
       /\ \E s \in SUBSET (1..(40 + x)) : s = {1}
====
---- CONFIG LazyMembership ----
INIT Init NEXT Next INVARIANT Inv
====
