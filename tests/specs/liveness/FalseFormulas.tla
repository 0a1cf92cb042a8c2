\* None of these holds of 0, 1, 2, 3, 4, 2, 3, 4, ... The lasso has the shortest way in.
\* verdict: temporal-property
\* trace: 5
\* loop: 3

\* flags: -continue
\* verdict: temporal-property
\* violated: Calms, Fair, Leads, Nested, Recurs, Settles, Some
---- MODULE FalseFormulas ----
EXTENDS Naturals
VARIABLE x
Next == x' = IF x = 4 THEN 2 ELSE x + 1
Spec == x = 0 /\ [][Next]_x /\ WF_x(Next)
Settles == <>[](x > 2)
Recurs == []<>(x = 1)
Leads == x = 3 ~> x = 1
Nested == <>(x = 2 /\ <>(x = 1))
Some == \E i \in 2..4 : <>[](x = i)
Calms == <>[][x' > x]_x
Fair == SF_x(x = 3 /\ x' = 0)
====
---- CONFIG FalseFormulas ----
SPECIFICATION Spec PROPERTIES Settles Recurs Leads Nested Some Calms Fair
====
