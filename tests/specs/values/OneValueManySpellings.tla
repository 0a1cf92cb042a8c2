\* However a value is built, it is one state: the start and five values.
\* verdict: ok
\* distinct: 6
---- MODULE OneValueManySpellings ----
EXTENDS Naturals, Sequences, TLC
VARIABLES n, v
Init == n = 2 /\ v = <<0, 0>>
Pair == \/ v' = <<1, <<1, n>>>> \/ v' = <<1, [i \in 1..n |-> i]>> \/ v' = <<1, n :> n @@ 1 :> 1>>
        \/ v' = <<1, Append(<<1>>, n)>> \/ v' = <<1, Tail(<<0, 1, n>>)>>
Record == \/ v' = <<2, [a |-> n, b |-> n]>> \/ v' = <<2, [b |-> n, a |-> 2]>>
          \/ v' = <<2, [k \in {"b", "a"} |-> n]>> \/ v' = <<2, "b" :> n @@ [a |-> n]>>
Set == \/ v' = <<3, 1..n>> \/ v' = <<3, {n, 1, n}>> \/ v' = <<3, DOMAIN <<n, n>>>>
       \/ v' = <<3, Nat \cap {1, n}>> \/ v' = <<3, UNION {{1}, {n}}>>
Empty == \/ v' = <<4, <<>>>> \/ v' = <<4, [i \in n..1 |-> i]>> \/ v' = <<4, SubSeq(<<n>>, n, 1)>>
Pairs == \/ v' = <<5, {n} \X {n}>> \/ v' = <<5, [1..n -> {n}]>> \/ v' = <<5, {<<n, n>>}>>
Next == UNCHANGED n /\ (Pair \/ Record \/ Set \/ Empty \/ Pairs)
====
---- CONFIG OneValueManySpellings ----
INIT Init NEXT Next
====
