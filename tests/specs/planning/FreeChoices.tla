\* A free choice before a grown one: 4 lamps, by 20 rising functions in 2 rows and 15 in 1.
\* verdict: ok
\* initial: 220
\* distinct: 220

\* A test of the free choice stays with it.
\* flags: -const Lit=TRUE
\* verdict: ok
\* initial: 165
---- MODULE FreeChoices ----
EXTENDS Naturals
CONSTANT Lit
VARIABLES lamps, size, f, row
Init == /\ lamps \in SUBSET {"a", "b"}
        /\ size \in {3, 4}
        /\ f \in [1..size -> 1..6]
        /\ \A i \in 1..(size - 1) : f[i] < f[i + 1]
        /\ row \in 1..(5 - size)
        /\ Lit => lamps # {}
Next == UNCHANGED <<lamps, size, f, row>>
====
---- CONFIG FreeChoices ----
INIT Init NEXT Next CONSTANT Lit = FALSE
====
