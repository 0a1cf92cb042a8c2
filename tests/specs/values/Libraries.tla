\* Bags, folds and closures on values that change.
\* verdict: ok
\* distinct: 15
---- MODULE Libraries ----
EXTENDS Integers, Bags, SequencesExt, Relation, Bitwise
VARIABLE s
Init == s = <<>>
Next == IF Len(s) < 3 THEN \E i \in 1..2 : s' = Append(s, i) ELSE s' = <<>>
bag == ToBag(s)
Inv == /\ BagCardinality(bag) = Len(s) /\ BagToSet(bag) = Range(s) /\ (bag (+) bag) (-) bag = bag
       /\ FoldLeft(+, 0, s) = CopiesIn(1, bag) + 2 * CopiesIn(2, bag)
       /\ FoldLeft(LAMBDA t, i : <<i>> \o t, <<>>, s) = Reverse(s)
       /\ FoldSet(LAMBDA i, t : t \cup {i}, {}, ToSet(s)) = ToSet(SetToSeq(Range(s)))
       /\ Max(DOMAIN s \cup {0}) = Len(s) /\ \A p \in Prefixes(s) : IsPrefix(p, s)
       /\ (Len(s) & 1) = Len(s) % 2 /\ (Len(s) ^^ 3) = 3 - Len(s)
       /\ LET D == DOMAIN s
          IN TransitiveClosure([i, j \in D |-> j = i + 1], D) = [i, j \in D |-> i < j]
====
---- CONFIG Libraries ----
INIT Init NEXT Next INVARIANT Inv
====
