\* What is guarded or unused may have no value, however it is shared, hoisted or folded.
\* verdict: ok
\* distinct: 3
---- MODULE NotEvaluated ----
EXTENDS Naturals, Sequences
VARIABLE x
Broken == 1 \div 0
Init == x = 0
Next == LET q == 6 \div x IN x' = IF x = 0 THEN 1 ELSE IF q = 6 THEN q - 4 ELSE 0
Inv == /\ x = 0 \/ 6 \div x > 0
       /\ x # 0 => 6 \div x < 7
       /\ \A i \in 1..x : 6 \div x >= i
       /\ {6 \div x : i \in 1..x} \subseteq {3, 6}
       /\ x > 5 => Broken = 1
       /\ [i \in 0..2 |-> 2 \div i][1 + (x % 2)] > 0
       /\ CASE x < 9 -> TRUE [] Head(<<>>) -> FALSE
====
---- CONFIG NotEvaluated ----
INIT Init NEXT Next INVARIANT Inv
====
