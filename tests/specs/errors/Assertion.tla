\* Assert shows its second argument.
\* verdict: error
\* exit: 14
\* message: <<"too far", 2>>
\* at: Assert(x < 2, <<"too far", x>>)
\* trace: 3
---- MODULE Assertion ----
EXTENDS Naturals, TLC
VARIABLE x
Init == x = 0
Next == Assert(x < 2, <<"too far", x>>) /\ x' = x + 1
====
---- CONFIG Assertion ----
INIT Init NEXT Next
====
