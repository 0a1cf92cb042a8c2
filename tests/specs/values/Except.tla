\* @, nested paths, several clauses in sequence, and functions of several arguments.
\* verdict: ok
\* distinct: 3
\* warning: none
---- MODULE Except ----
EXTENDS Naturals
VARIABLE n
Init == n = 1
Next == n' = (n % 3) + 1
r == [a |-> <<n, [b |-> {n}]>>, c |-> 0]
g == [i, j \in 1..3 |-> 10 * i + j + n]
Inv == /\ [r EXCEPT !.a[2].b = @ \cup {9}] = [a |-> <<n, [b |-> {n, 9}]>>, c |-> 0]
       /\ [r EXCEPT !.c = n, !.c = @ + 1, !["c"] = @ * 2].c = 2 * n + 2
       /\ [r EXCEPT !.a[1] = 7, !.a = <<@[1], @[1]>>].a = <<7, 7>>
       /\ [r EXCEPT !.a = <<0, 0>>, !.a[1] = @ + 5].a = <<5, 0>>
       /\ [r EXCEPT !.a[1] = 7, !.c = r.a[1]].c = n
       /\ [r EXCEPT !.a = [@ EXCEPT ![1] = @ + 1]].a[1] = n + 1
       /\ [<<0, 0, 0>> EXCEPT ![n] = @ + 1, ![2] = @ + 10][2] = IF n = 2 THEN 11 ELSE 10
       /\ [g EXCEPT ![n, 2] = @ + 100][<<n, 2>>] = 11 * n + 102 /\ DOMAIN g = (1..3) \X (1..3)
       /\ [r EXCEPT !.c = 0] = r
====
---- CONFIG Except ----
INIT Init NEXT Next INVARIANT Inv
====
