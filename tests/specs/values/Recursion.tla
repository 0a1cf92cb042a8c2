\* Recursive operators and functions, mutual, local, over endless domains, and deep.
\* verdict: ok
\* distinct: 7
---- MODULE Recursion ----
EXTENDS Naturals, Sequences
VARIABLE n
Init == n = 0
Next == n' = (n + 1) % 7
RECURSIVE Even(_), Odd(_), Sum(_)
Even(k) == k = 0 \/ Odd(k - 1)
Odd(k) == k # 0 /\ Even(k - 1)
Sum(S) == IF S = {} THEN 0 ELSE LET v == CHOOSE v \in S : TRUE IN v + Sum(S \ {v})
factorial[k \in Nat] == IF k = 0 THEN 1 ELSE k * factorial[k - 1]
pascal[r \in Nat, c \in Nat] == IF c = 0 \/ c = r THEN 1 ELSE pascal[r - 1, c - 1] + pascal[r - 1, c]
Inv == /\ Even(n) = (n % 2 = 0) /\ Odd(n + 101) = Even(n) /\ 2 * Sum(1..n) = n * (n + 1)
       /\ factorial[n] = <<1, 1, 2, 6, 24, 120, 720>>[n + 1]
       /\ \A c \in 0..n : pascal[n, c] * factorial[c] * factorial[n - c] = factorial[n]
       /\ LET up[k \in 1..3] == IF k = 1 THEN n ELSE up[k - 1] + 1 IN up = <<n, n + 1, n + 2>>
       /\ LET RECURSIVE Times(_)
              Times(k) == IF k = 0 THEN 0 ELSE n + Times(k - 1)
          IN Times(5) = 5 * n
====
---- CONFIG Recursion ----
INIT Init NEXT Next INVARIANT Inv
====
