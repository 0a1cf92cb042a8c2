\* Every operator on sequences, on those of up to three items.
\* verdict: ok
\* distinct: 40
\* depth: 4
---- MODULE SequenceLaws ----
EXTENDS Naturals, Sequences, TLC
VARIABLE s
Init == s = <<>>
Next == IF Len(s) < 3 THEN \E i \in 1..3 : s' = Append(s, i) ELSE s' = Tail(s)
Count(t, v) == Len(SelectSeq(t, LAMBDA i : i = v))
Inv == /\ s # <<>> => <<Head(s)>> \o Tail(s) = s /\ Head(s) = s[1]
       /\ \A k \in 0..Len(s) : SubSeq(s, 1, k) \o SubSeq(s, k + 1, Len(s)) = s
       /\ SubSeq(s, 9, 8) = <<>> /\ DOMAIN s = 1..Len(s) /\ Len(s \o s) = 2 * Len(s)
       /\ Append(s, 0) = s @@ (Len(s) + 1) :> 0 /\ s @@ <<7>> = IF s = <<>> THEN <<7>> ELSE s
       /\ Count(s, 1) + Count(s, 2) + Count(s, 3) = Len(s)
       /\ LET t == SortSeq(s, >) IN /\ \A i \in 2..Len(t) : t[i - 1] >= t[i]
                                    /\ \A v \in 1..3 : Count(t, v) = Count(s, v)
====
---- CONFIG SequenceLaws ----
INIT Init NEXT Next INVARIANT Inv
====
