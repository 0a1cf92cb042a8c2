\* The one fair behaviour is 0, 1, 2, 3, 4, 2, 3, 4, ... All of these hold of it.
\* verdict: ok
\* distinct: 5
\* warning: none
---- MODULE TrueFormulas ----
EXTENDS Naturals
VARIABLE x
Next == x' = IF x = 4 THEN 2 ELSE x + 1
Spec == x = 0 /\ [][Next]_x /\ WF_x(Next)
States == <>(x = 1) /\ <>[](x > 1) /\ []<>(x = 3) /\ ~[]<>(x = 1) /\ [](x = 2 => [](x > 1))
Leads == (x = 0 ~> x = 4) /\ (x = 9 ~> FALSE) /\ <>(x = 1 /\ <>(x = 4 /\ <>(x = 2)))
Mixed == ([]<>(x = 0) \/ []<>(x = 2)) /\ (<>[](x = 2) => <>(x = 9))
Quantified == (\A i \in 2..4 : []<>(x = i)) /\ \E i \in 0..2 : <>[](x # i)
Steps == []<><<x' < x>>_x /\ <>[][x > 1]_x /\ SF_x(x = 4 /\ x' = 2) /\ WF_x(x = 1 /\ x' = 7)
====
---- CONFIG TrueFormulas ----
SPECIFICATION Spec PROPERTIES States Leads Mixed Quantified Steps
====
