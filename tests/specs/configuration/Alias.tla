\* An alias changes what a trace shows. The last state is its own successor.
\* verdict: invariant
\* last: square = 9 /\ next = 3
---- MODULE Alias ----
EXTENDS Naturals
VARIABLE x
Init == x = 0
Next == x' = x + 1
Inv == x < 3
Shown == [square |-> x * x, next |-> x']
====
---- CONFIG Alias ----
INIT Init NEXT Next INVARIANT Inv ALIAS Shown
====
