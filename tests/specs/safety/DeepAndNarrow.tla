\* Levels of a few states, which the native engine takes many at a time. They widen, and narrow again.
\* verdict: ok
\* distinct: 1496
\* depth: 701

\* flags: -inv "x < 600"
\* verdict: invariant
\* trace: 601
\* last: x = 600 /\ y = 0

\* flags: -inv "x # 300" -inv "x # 650" -continue
\* verdict: invariant
\* distinct: 1496
\* trace: 301

\* flags: -inv "TLCGet(\"level\") = x + 1"
\* verdict: ok

\* flags: -property "<>(x = 700)"
\* verdict: ok

\* flags: -property "[]<>(x < 700)"
\* verdict: temporal-property
\* trace: 701
\* loop: stuttering
---- MODULE DeepAndNarrow ----
EXTENDS Naturals, TLC
VARIABLES x, y
Width(n) == IF n \in 400..404 THEN 100 ELSE IF n \in 1..300 THEN 2 ELSE 1
Init == x = 0 /\ y = 0
Next == x < 700 /\ x' = x + 1 /\ y' \in 0..(Width(x') - 1)
Spec == Init /\ [][Next]_<<x, y>> /\ WF_x(Next)
====
---- CONFIG DeepAndNarrow ----
SPECIFICATION Spec CHECK_DEADLOCK FALSE
====
