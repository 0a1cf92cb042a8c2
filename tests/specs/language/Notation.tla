\* Operators of one's own, junction lists, subexpression names and proofs.
\* verdict: ok
\* distinct: 3
---- MODULE Notation ----
EXTENDS Naturals
VARIABLE n
a ++ b == 10 * a + b
a \prec b == a + 1 < b
a ^+ == a + 1
-. a == 100 - a
Init == n = 1
Next == n' = (n % 3) + 1
Parts == /\ n > 0
         /\ big :: n > 2
Inv == /\ n ++ 2 ++ 3 = 100 * n + 23 /\ n \prec n^+ + 1 /\ -n = 100 - n
       /\ \/ /\ n = 1
             /\ n < 2
          \/ n > 1 (* a (* nested *) comment *)
       /\ Parts!1 /\ Parts!big = (n = 3) /\ Parts!2!1 = n
THEOREM Init => Inv
<1>1. ASSUME NEW k \in Nat PROVE k >= 0
  OBVIOUS
<1> QED BY <1>1 DEF Init, Inv
====
---- CONFIG Notation ----
INIT Init NEXT Next INVARIANT Inv
====
