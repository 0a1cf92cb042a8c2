\* Bitwise operators on values that are only known at run time, of each size and sign.
\* verdict: ok
\* distinct: 81
---- MODULE BitsOfVariables ----
EXTENDS Integers, Bitwise
VARIABLES a, b
Samples == {0, 5, 12, -7, 2^30 + 6, -(2^30) - 1, 2^62 + 9, -(2^63), 2^70 + 3}
Init == a \in Samples /\ b \in Samples
Next == a' = b /\ b' = a
Inv == /\ (a & b) + (a | b) = a + b
       /\ (a ^^ b) = (a | b) - (a & b)
       /\ (a & 7) = a % 8
       /\ a = 5 /\ b = 12 => <<a & b, a | b, a ^^ b>> = <<4, 13, 9>>
====
---- CONFIG BitsOfVariables ----
INIT Init NEXT Next INVARIANT Inv
====
