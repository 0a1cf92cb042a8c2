---- MODULE SequenceLaws ----
EXTENDS SequencesExt, TLCExt
s == <<7, 8, 7, 9>>
Is7(e) == e = 7
Words == BoundedSeq({0, 1}, 3)

ASSUME ToSet(s) = 7..9 /\ ToBag(s) = (7 :> 2 @@ 8 :> 1 @@ 9 :> 1)
ASSUME SetToSeq({3, 1, 2}) = <<1, 2, 3>> /\ SetToSortSeq({3, 1, 2}, >) = <<3, 2, 1>>
ASSUME SetToSeqs(1..4) = Permutations(1..4)
ASSUME SetToAllKPermutations(1..3) = {t \in SeqOf(1..3, 3) : IsInjective(t)}
ASSUME TupleOf({4}, 2) = {<<4, 4>>} /\ SeqOf({4}, 2) = {<<>>, <<4>>, <<4, 4>>}

ASSUME Contains(s, 9) /\ ~Contains(s, 1)
ASSUME IsSorted(<<1, 1, 2>>, <=) /\ ~IsSorted(<<1, 1, 2>>, <)
ASSUME SelectInSeq(s, Is7) = 1 /\ SelectLastInSeq(s, Is7) = 3 /\ SelectInSeq(<<1>>, Is7) = 0
ASSUME SelectInSubSeq(s, 2, 4, Is7) = 3 /\ SelectLastInSubSeq(s, 1, 2, Is7) = 1

ASSUME Cons(1, <<2>>) = <<1, 2>> /\ Snoc(1, <<2>>) = <<2, 1>>
ASSUME Front(s) = <<7, 8, 7>> /\ Last(s) = 9 /\ Reverse(s) = <<9, 7, 8, 7>>
ASSUME Front(<<>>) = <<>> /\ AssertError("", Last(<<>>))
ASSUME InsertAt(s, 2, 0) = <<7, 0, 8, 7, 9>> /\ InsertAt(s, 5, 0) = Append(s, 0)
ASSUME ReplaceAt(s, 2, 0) = <<7, 0, 7, 9>> /\ ReplaceAll(s, 7, 0) = <<0, 8, 0, 9>>
ASSUME RemoveAt(s, 2) = <<7, 7, 9>> /\ Remove(s, 7) = <<8, 9>>
ASSUME RemoveFirst(s, 7) = Tail(s) /\ RemoveFirst(s, 1) = s /\ RemoveFirstMatch(s, Is7) = Tail(s)

ASSUME \A t, u \in Words :
  /\ IsPrefix(t, u) <=> \E rest \in Words : t \o rest = u
  /\ IsSuffix(t, u) <=> \E rest \in Words : rest \o t = u
  /\ IsStrictPrefix(t, u) <=> t \in Prefixes(u) \ {u}
  /\ IsStrictSuffix(t, u) <=> t \in Suffixes(u) \ {u}
  /\ CommonPrefixes({t, u}) = Prefixes(t) \cap Prefixes(u)
ASSUME LongestCommonPrefix({"plane", "plant", "play"}) = "pla" /\ IsSuffix("ay", "play")
ASSUME CommonPrefixes({}) = {} /\ AssertError("", LongestCommonPrefix({}))

Pair(a, b) == <<a, b>>
ASSUME FoldLeft(Pair, 0, <<5, 6>>) = <<<<0, 5>>, 6>>
ASSUME FoldRight(Pair, <<5, 6>>, 0) = <<5, <<6, 0>>>>
ASSUME FoldSeq(Pair, 0, <<5, 6>>) = <<6, <<5, 0>>>>
ASSUME FoldLeftDomain(Pair, 0, <<5, 6>>) = <<<<0, 1>>, 2>>
ASSUME FoldRightDomain(Pair, <<5, 6>>, 0) = <<1, <<2, 0>>>>
ASSUME AssertError("", FoldLeft(+, 0, {1})) /\ AssertError("", FoldLeft(+, 0, 2 :> 1))

ASSUME [n \in 1..5 |-> SeqMod(n - 1, 3)] = <<3, 1, 2, 3, 1>>
ASSUME FlattenSeq(<<<<1>>, <<>>, <<2, 3>>>>) = <<1, 2, 3>> /\ FlattenSeq(<<"x", "yz">>) = "xyz"
ASSUME Zip(s, <<0>>) = <<<<7, 0>>>>
ASSUME FlattenSeq(Interleave(<<5, 6>>, <<7, 8>>)) = <<5, 7, 6, 8>>
ASSUME AssertError("", Interleave(s, <<0>>))

ASSUME SubSeqs("xyz") = {"", "x", "y", "z", "xy", "yz", "xyz"}
ASSUME AllSubSeqs(<<5, 6, 7>>) = SubSeqs(<<5, 6, 7>>) \cup {<<5, 7>>}
ASSUME IndexFirstSubSeq(<<7, 9>>, s) = 3 /\ AssertError("", IndexFirstSubSeq(<<9, 7>>, s))
ASSUME ReplaceSubSeqAt(2, <<0>>, <<8, 7>>, s) = <<7, 0, 9>>
ASSUME ReplaceFirstSubSeq("-", "an", "banana") = "b-ana"
ASSUME ReplaceAllSubSeqs("-", "ana", "banana") = "b-na"
ASSUME ReplaceAllSubSeqs(<<0>>, <<>>, <<5, 6>>) = <<0, 5, 0, 6>>
====
