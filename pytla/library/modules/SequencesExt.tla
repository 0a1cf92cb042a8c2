---- MODULE SequencesExt ----
\* What is built on Len, SubSeq and \o alone works on strings too, as it does in TLC.
EXTENDS Sequences, Naturals, FiniteSets, FiniteSetsExt, Folds, Functions, Bags, TLC

LOCAL Ascending(low, high) == [i \in 1..(high - low + 1) |-> low + i - 1]
LOCAL Descending(low, high) == [i \in 1..(high - low + 1) |-> high - i + 1]
LOCAL Take(s, n) == SubSeq(s, 1, n)
LOCAL Drop(s, n) == SubSeq(s, n + 1, Len(s))

\* Sets and sequences

ToSet(s) == Range(s)
ToBag(s) == [e \in Range(s) |-> Cardinality({i \in DOMAIN s : s[i] = e})]
SetToSeq(S) == _set_to_sequence(S)
SetToSortSeq(S, Op(_, _)) == SortSeq(SetToSeq(S), Op)
LOCAL Insertions(seqs, e) ==
  UNION {{Append(Take(s, i), e) \o Drop(s, i) : i \in 0..Len(s)} : s \in seqs}
SetToSeqs(S) == _fold(Insertions, {<<>>}, _in_any_order(S))
SetToAllKPermutations(S) ==
  _fold(LAMBDA seqs, e : seqs \cup Insertions(seqs, e), {<<>>}, _in_any_order(S))
TupleOf(S, n) == [1..n -> S]
SeqOf(S, n) == UNION {TupleOf(S, length) : length \in 0..n}
BoundedSeq(S, n) == SeqOf(S, n)

\* Searching. A position of 0 means that there is no such element.

Contains(s, e) == \E i \in 1..Len(s) : s[i] = e
IsSorted(s, Op(_, _)) == \A i \in 1..Len(s) : \A j \in (i + 1)..Len(s) : Op(s[i], s[j])
LOCAL FirstOf(positions, Test(_)) ==
  _fold(LAMBDA found, i : IF found = 0 /\ Test(i) THEN i ELSE found, 0, positions)
SelectInSubSeq(s, from, to, Test(_)) == FirstOf(Ascending(from, to), LAMBDA i : Test(s[i]))
SelectLastInSubSeq(s, from, to, Test(_)) == FirstOf(Descending(from, to), LAMBDA i : Test(s[i]))
SelectInSeq(s, Test(_)) == SelectInSubSeq(s, 1, Len(s), Test)
SelectLastInSeq(s, Test(_)) == SelectLastInSubSeq(s, 1, Len(s), Test)

\* Editing

Cons(e, s) == <<e>> \o s
Snoc(e, s) == Append(s, e)
Front(s) == Take(s, Len(s) - 1)
Last(s) == s[Len(s)]
Reverse(s) == [i \in 1..Len(s) |-> s[Len(s) + 1 - i]]
InsertAt(s, i, e) == Append(Take(s, i - 1), e) \o Drop(s, i - 1)
ReplaceAt(s, i, e) == [s EXCEPT ![i] = e]
ReplaceAll(s, old, new) == [i \in 1..Len(s) |-> IF s[i] = old THEN new ELSE s[i]]
RemoveAt(s, i) == Take(s, i - 1) \o Drop(s, i)
Remove(s, e) == SelectSeq(s, LAMBDA x : x # e)
RemoveFirstMatch(s, Test(_)) ==
  LET i == SelectInSeq(s, Test) IN IF i = 0 THEN s ELSE RemoveAt(s, i)
RemoveFirst(s, e) == RemoveFirstMatch(s, LAMBDA x : x = e)

\* Prefixes and suffixes

IsPrefix(s, t) == Len(s) <= Len(t) /\ s = Take(t, Len(s))
IsSuffix(s, t) == Len(s) <= Len(t) /\ s = Drop(t, Len(t) - Len(s))
IsStrictPrefix(s, t) == Len(s) < Len(t) /\ IsPrefix(s, t)
IsStrictSuffix(s, t) == Len(s) < Len(t) /\ IsSuffix(s, t)
Prefixes(s) == {Take(s, n) : n \in 0..Len(s)}
Suffixes(s) == {Drop(s, n) : n \in 0..Len(s)}
LongestCommonPrefix(S) ==
  LET seqs == _in_any_order(S)
      Shared(s, t) ==
        Take(s, FirstOf(Descending(1, Len(s)), LAMBDA n : IsPrefix(Take(s, n), t)))
  IN IF seqs = <<>> THEN _fail("the empty set has no LongestCommonPrefix")
     ELSE _fold(Shared, seqs[1], seqs)
CommonPrefixes(S) == IF S = {} THEN {} ELSE Prefixes(LongestCommonPrefix(S))

\* Folds

FoldSeq(Op(_, _), base, s) == FoldFunction(Op, base, s)
FoldLeftDomain(Op(_, _), base, s) == _fold(Op, base, Ascending(1, Len(s)))
FoldRightDomain(Op(_, _), s, base) ==
  _fold(LAMBDA result, i : Op(i, result), base, Descending(1, Len(s)))
\* Joining with <<>> refuses what is not a sequence.
FoldLeft(Op(_, _), base, s) == _fold(Op, base, s \o <<>>)
FoldRight(Op(_, _), s, base) == _fold(LAMBDA result, e : Op(e, result), base, Reverse(s))

\* Combining

\* a % n, but in 1..n, as positions are.
SeqMod(a, n) == ((a - 1) % n) + 1
FlattenSeq(seqs) == IF Len(seqs) = 0 THEN seqs ELSE _fold(\o, Head(seqs), Tail(seqs))
Zip(s, t) == [i \in 1..(IF Len(s) < Len(t) THEN Len(s) ELSE Len(t)) |-> <<s[i], t[i]>>]
\* Each element is wrapped in a sequence of its own, ready for FlattenSeq.
Interleave(s, t) ==
  IF Len(s) # Len(t) THEN _fail_on("Interleave needs two equal lengths, but found {}", <<s, t>>)
  ELSE IF Len(s) = 0 THEN <<s, t>>
  ELSE [i \in 1..(2 * Len(s)) |-> <<IF i % 2 = 1 THEN s[(i + 1) \div 2] ELSE t[i \div 2]>>]

\* Subsequences. All but AllSubSeqs are about unbroken runs.

SubSeqs(s) == UNION {Prefixes(t) : t \in Suffixes(s)}
AllSubSeqs(s) == FoldLeft(LAMBDA seqs, e : seqs \cup {Append(t, e) : t \in seqs}, {<<>>}, s)
LOCAL Starts(run, s) == Ascending(1, Len(s) - Len(run) + 1)
LOCAL OccursAt(i, run, s) == SubSeq(s, i, i + Len(run) - 1) = run
LOCAL Find(run, s) == FirstOf(Starts(run, s), LAMBDA i : OccursAt(i, run, s))
IndexFirstSubSeq(run, s) ==
  LET i == Find(run, s)
  IN IF i > 0 THEN i ELSE _fail_on("IndexFirstSubSeq finds no occurrence of {}", run)
ReplaceSubSeqAt(i, new, old, s) == Take(s, i - 1) \o new \o Drop(s, i + Len(old) - 1)
ReplaceFirstSubSeq(new, old, s) ==
  LET i == Find(old, s) IN IF i = 0 THEN s ELSE ReplaceSubSeqAt(i, new, old, s)
\* From the left, without overlaps. An empty `old` occurs before each element.
ReplaceAllSubSeqs(new, old, s) ==
  \* `done` is the result so far and how much of s it stands for.
  LET Replace(done, i) ==
        IF i > done[2] /\ i <= Len(s) /\ OccursAt(i, old, s)
        THEN <<done[1] \o SubSeq(s, done[2] + 1, i - 1) \o new, i + Len(old) - 1>>
        ELSE done
      all == _fold(Replace, <<Take(s, 0), 0>>, Starts(old, s))
  IN IF s = old THEN new ELSE all[1] \o Drop(s, all[2])
====
