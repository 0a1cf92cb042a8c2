\* Forms that TLC refuses. A behaviour goes from 0 to 1 and stays, or to 2 and then swings with 3.
\* verdict: ok
\* distinct: 4

\* flags: -continue -property "<>(x = 1) <=> <>(x > 0)"
\* verdict: temporal-property
\* loop: 2

\* flags: -property "<><<x' = 3>>_x"
\* verdict: temporal-property
\* loop: stuttering
\* last: x = 1

\* flags: -property "<>(x = 2) => [][x' > x]_x"
\* verdict: temporal-property
---- MODULE BeyondTlc ----
EXTENDS Naturals
VARIABLE x
Next == (x = 0 /\ x' \in {1, 2}) \/ (x > 1 /\ x' = 5 - x)
Spec == x = 0 /\ [][Next]_x /\ WF_x(Next)
Equivalent == <>(x = 2) <=> []<>(x = 3)
Moves == <><<x = 0>>_x
Conditional == (x = 0 => [][x' # 0]_x) /\ (<>(x = 1) => [][x' > x]_x)
Assuming == [][x' # 2]_x => [](x < 2)
Vacuous == \A i \in {} : <>(x = i)
====
---- CONFIG BeyondTlc ----
SPECIFICATION Spec PROPERTIES Equivalent Moves Conditional Assuming Vacuous CHECK_DEADLOCK FALSE
====
