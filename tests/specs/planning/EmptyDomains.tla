\* There is one function on the empty set, and none into it. 1 + 1 + 0 + 2 states.
\* verdict: ok
\* initial: 4
---- MODULE EmptyDomains ----
EXTENDS Naturals
VARIABLES from, to, f
Init == from \in {{}, {7}} /\ to \in {{}, {1, 2}} /\ f \in [from -> to] /\ \A k \in from : f[k] > 0
Next == (\E k \in {} : f' = k) \/ ((\A k \in {} : FALSE) /\ UNCHANGED <<from, to, f>>)
Inv == DOMAIN f = from /\ (from = {} <=> f = <<>>)
====
---- CONFIG EmptyDomains ----
INIT Init NEXT Next INVARIANT Inv
====
