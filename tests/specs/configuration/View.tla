\* A view that leaves out the history makes the search finite; a trace has whole states.
\* verdict: ok
\* distinct: 3

\* flags: -inv "x < 2"
\* verdict: invariant
\* last: x = 2 /\ history = <<0, 1>>
---- MODULE View ----
EXTENDS Naturals, Sequences
VARIABLES x, history
Init == x = 0 /\ history = <<>>
Next == x' = (x + 1) % 3 /\ history' = Append(history, x)
Position == x
Inv == Len(history) % 3 = x
====
---- CONFIG View ----
INIT Init NEXT Next VIEW Position INVARIANT Inv
====
