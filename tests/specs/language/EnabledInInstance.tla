\* ENABLED inside a module is about that module's variables, whatever is put in their place.
\* verdict: ok
\* distinct: 9
---- MODULE EnabledInInstance ----
EXTENDS Naturals
VARIABLES x, y
Sum == INSTANCE Bounded WITH n <- x + y
Init == x \in 0..2 /\ y \in 0..2
Next == UNCHANGED <<x, y>>
Inv == Sum!CanRise <=> x + y < 3
====
---- MODULE Bounded ----
EXTENDS Naturals
VARIABLE n
CanRise == ENABLED (n < 3 /\ n' = n + 1)
====
---- CONFIG EnabledInInstance ----
INIT Init NEXT Next INVARIANT Inv
====
