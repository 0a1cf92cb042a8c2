---- MODULE BagsTheorems ----
EXTENDS Bags
Scaling(n, B) == IF _less(0, n) THEN [e \in DOMAIN B |-> _multiply(n, B[e])] ELSE EmptyBag
SeqToBag(s) == BagOfAll(LAMBDA i : s[i], SetToBag(DOMAIN s))
====
