\* Each of these expressions has no value once x is 1. AssertError holds if its operand fails.
\* verdict: ok
\* distinct: 2
---- MODULE Undefined ----
EXTENDS Integers, Sequences, FiniteSets, TLC, TLCExt
VARIABLE x
Init == x = 0
Next == x' = 1
Fails(e) == AssertError("", e)
Numbers == Fails(1 \div (x - 1)) /\ Fails(5 % -x) /\ Fails(2 ^ (-x)) /\ Fails((x - 1) ^ (x - 1))
Kinds == /\ Fails(x = "a") /\ Fails(x = TRUE) /\ Fails({x} = <<x>>) /\ Fails(x + <<x>>)
         /\ Fails(x < "a") /\ Fails(IF x THEN 1 ELSE 2) /\ Fails(~x) /\ Fails(ToString(x) \in Nat)
Sets == /\ Fails(1 \in x) /\ Fails(x \cup {1}) /\ Fails({1} \cap x) /\ Fails({1} \ x)
        /\ Fails(x \subseteq {1}) /\ Fails(UNION {x}) /\ Fails(SUBSET x) /\ Fails(Cardinality(x))
        /\ Fails(\E i \in x : i = 1) /\ Fails(Cardinality(Nat \ {x}))
Functions == /\ Fails(x[1]) /\ Fails(DOMAIN x) /\ Fails(<<x>>[0]) /\ Fails(<<x>>[x + 1])
             /\ Fails([a |-> x].b) /\ Fails([x EXCEPT ![1] = 2]) /\ Fails(x @@ <<1>>)
             /\ Fails([i \in Nat |-> i][-x]) /\ Fails(\E <<a, b>> \in {<<x>>} : a = b)
Sequences == /\ Fails(Len(x)) /\ Fails(Len((x + 1) :> 1)) /\ Fails(Append({x}, 1))
             /\ Fails(Head(Tail(<<x>>))) /\ Fails(Tail(Tail(<<x>>))) /\ Fails(<<x>> \o "a")
             /\ Fails(SubSeq(<<x>>, 1, 2)) /\ Fails(SubSeq(<<x>>, 0, 1))
Choices == /\ Fails(CHOOSE i \in 1..3 : i < x) /\ Fails(CASE x = 0 -> 1)
           /\ Fails(CHOOSE i : i = x) /\ Fails(\A i \in Nat : i > x)
Inv == x = 1 => Numbers /\ Kinds /\ Sets /\ Functions /\ Sequences /\ Choices
====
---- CONFIG Undefined ----
INIT Init NEXT Next INVARIANT Inv
====
