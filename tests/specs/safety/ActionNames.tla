\* Each step is named with its arguments, also where Next is a conjunction.
\* verdict: invariant
\* actions: Put("a", 2); Seal
\* at: ~(sealed /\ box["a"] = 2)
---- MODULE ActionNames ----
EXTENDS Naturals
VARIABLES box, sealed
Init == box = [k \in {"a", "b"} |-> 0] /\ sealed = FALSE
Put(k, n) == box' = [box EXCEPT ![k] = n] /\ UNCHANGED sealed
Seal == sealed' = TRUE /\ UNCHANGED box
Next == ~sealed /\ (Seal \/ \E k \in DOMAIN box, n \in 1..2 : Put(k, n))
Inv == ~(sealed /\ box["a"] = 2)
====
---- CONFIG ActionNames ----
INIT Init NEXT Next INVARIANT Inv CHECK_DEADLOCK FALSE
====
