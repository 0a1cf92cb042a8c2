\* A string that is built at run time is the same value as one that is written out.
\* verdict: invariant
\* violated: NotAbba
\* trace: 5
\* last: s = "abba"
---- MODULE Strings ----
EXTENDS Naturals, Sequences, TLC
VARIABLE s
Init == s = ""
Next == \E c \in {"a", "b"} : s' = s \o c
Laws == /\ s \in STRING /\ Len(s \o s) = 2 * Len(s) /\ SubSeq("x" \o s, 2, Len(s) + 1) = s
        /\ s = "ab" => [ab |-> 1][s] = 1 /\ (s :> 2) = [ab |-> 2] /\ ToString(<<s>>) = "<<\"ab\">>"
NotAbba == s # "abba"
====
---- CONFIG Strings ----
INIT Init NEXT Next INVARIANTS Laws NotAbba
====
