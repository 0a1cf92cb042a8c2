\* Operators as arguments, LAMBDA, and names that must not be captured.
\* verdict: ok
\* distinct: 3
---- MODULE HigherOrder ----
EXTENDS Naturals
VARIABLE n
Init == n = 1
Next == n' = (n % 3) + 1
Twice(F(_), v) == F(F(v))
Flip(G(_, _), a, b) == G(b, a)
Some(P(_)) == \E i \in 1..3 : P(i)
Square(v) == v * v
RECURSIVE Repeat(_, _)
Repeat(k, v) == IF k = 0 THEN v ELSE Twice(LAMBDA w : Repeat(k - 1, w) + 1, v)
Inv == /\ Twice(Square, n) = n ^ 4 /\ Twice(LAMBDA v : v + n, 0) = 2 * n
       /\ Flip(-, n, 10) = 10 - n /\ Flip(\cup, {n}, {0}) = {0, n}
       /\ \A i \in 1..3 : Some(LAMBDA j : i + j = 4) /\ ~Some(LAMBDA j : j = i + 3)
       /\ LET Add(v) == v + n IN Twice(LAMBDA v : Twice(Add, v), 0) = 4 * n
       /\ Repeat(n, 0) = 2 ^ (n + 1) - 2
====
---- CONFIG HigherOrder ----
INIT Init NEXT Next INVARIANT Inv
====
