\* A function on an endless domain can be applied, changed and passed on.
\* verdict: ok
\* distinct: 3
---- MODULE LazyFunctions ----
EXTENDS Naturals
VARIABLE n
Init == n = 0
Next == n' = (n + 1) % 3
shift == [i \in Nat |-> i + n]
RECURSIVE Iterate(_, _)
Iterate(f, k) == IF k = 0 THEN 0 ELSE f[Iterate(f, k - 1)]
Inv == /\ shift[10] = 10 + n /\ 5 \in DOMAIN shift /\ Iterate(shift, 4) = 4 * n
       /\ [shift EXCEPT ![n] = @ + 50][n] = 2 * n + 50 /\ [shift EXCEPT ![n] = 0][9] = 9 + n
       /\ [i \in Nat |-> [j \in Nat |-> i * j + n]][3][4] = 12 + n
====
---- CONFIG LazyFunctions ----
INIT Init NEXT Next INVARIANT Inv
====
