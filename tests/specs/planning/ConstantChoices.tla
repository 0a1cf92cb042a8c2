\* Choices that are tested on their own, inside other loops: 3 by 24 by 6 initial states.
\* verdict: ok
\* initial: 432
\* distinct: 432

\* A test that has no value for some choice fails where it is written, if the search gets there.
\* flags: -const Divisor=0
\* verdict: error
\* at: 12 \div (p[1] * Divisor)
---- MODULE ConstantChoices ----
EXTENDS Naturals, FiniteSets
CONSTANT Divisor
VARIABLES n, f, g
Injections == {p \in [1..4 -> 1..4] : \A i, j \in 1..4 : i # j => p[i] # p[j]}
Surjections == {p \in [1..4 -> 1..4] : {p[i] : i \in 1..4} = 1..4}
Init == n \in 1..3 /\ f \in Injections /\ g \in {p \in Surjections : p[1] = 1}
Next == \E p \in [1..4 -> 1..4] :
          /\ 12 \div (p[1] * Divisor) = 3 /\ p[2] = 3 /\ p[3] = 2 /\ p[4] = 1
          /\ f' = [i \in 1..4 |-> f[p[i]]] /\ UNCHANGED <<n, g>>
First == (CHOOSE p \in Surjections : p[1] = n) = << <<1, 2, 3, 4>>, <<2, 1, 3, 4>>, <<3, 1, 2, 4>> >>[n]
Pairs == Cardinality({S \in SUBSET (1..8) : Cardinality(S) = 2 /\ {x + n : x \in S} \subseteq 1..4}) = <<3, 1, 0>>[n]
====
---- CONFIG ConstantChoices ----
INIT Init NEXT Next INVARIANTS First Pairs CONSTANT Divisor = 1
====
