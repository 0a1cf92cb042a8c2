\* An argument is put in as written: it can be assigned, primed, or never evaluated.
\* verdict: deadlock
\* trace: 4
\* last: x = 3 /\ y = 3
---- MODULE ArgumentsByName ----
EXTENDS Naturals
VARIABLES x, y
Set(v, e) == v' = e
Is(v, e) == v = e
Grows(e) == e' > e
First(a, b) == a
alias == y
Init == Is(x, 0) /\ alias = 0
Next == x < 3 /\ Set(x, First(x + 1, 1 \div 0)) /\ Is(alias', x') /\ Grows(x + y)
====
---- CONFIG ArgumentsByName ----
INIT Init NEXT Next
====
