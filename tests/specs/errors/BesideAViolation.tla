\* One step breaks the invariant and leaves the property without a value. Every engine reports the
\* error, and looks at no later successor of that state.
\* verdict: error
\* message: the empty sequence has no Head
\* trace: 2
\* distinct: 2
---- MODULE BesideAViolation ----
EXTENDS Naturals, Sequences
VARIABLE x
Init == x = 0
Next == x' \in {1, 2, 3}
Zero == x = 0
Undefined == [][Head(SubSeq(<<TRUE>>, 1, x))]_x
====
---- CONFIG BesideAViolation ----
INIT Init NEXT Next INVARIANT Zero PROPERTY Undefined
====
