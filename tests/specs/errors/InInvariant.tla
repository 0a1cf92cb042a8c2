\* An error in an invariant names the invariant.
\* verdict: error
\* exit: 76
\* violated: Inv
\* message: the empty sequence has no Head
\* at: Head(s)
\* trace: 3
---- MODULE InInvariant ----
EXTENDS Naturals, Sequences
VARIABLE s
Init == s = <<1, 2>>
Next == s' = Tail(s)
Inv == Head(s) > 0
====
---- CONFIG InInvariant ----
INIT Init NEXT Next INVARIANT Inv
====
