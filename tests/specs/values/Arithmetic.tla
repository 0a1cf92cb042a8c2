\* Division rounds down, and the remainder is never negative.
\* verdict: ok
\* distinct: 15
---- MODULE Arithmetic ----
EXTENDS Integers
VARIABLE x
Init == x = -7
Next == x' = IF x = 7 THEN -7 ELSE x + 1
Inv == /\ \A d \in 1..4 : x = d * (x \div d) + (x % d) /\ x % d \in 0..(d - 1)
       /\ x = -7 => <<x \div 2, x % 2, x \div (-2), -x, x ^ 2, x ^ 3>> = <<-4, 1, 3, 7, 49, -343>>
       /\ x = 7 => <<x \div (-2), -x \div 2, -x % 2, -x ^ 2, x ^ 0>> = <<-4, -3, 1, -49, 1>>
       /\ x < x + 1 /\ x <= x /\ x >= x /\ x > x - 1 /\ ~(x < x) /\ x =< x /\ x \geq x
       /\ x - 1 - 1 = x - 2 /\ x + \b101 + \o17 + \hFF = x + 275
====
---- CONFIG Arithmetic ----
INIT Init NEXT Next INVARIANT Inv
====
