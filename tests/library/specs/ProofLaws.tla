---- MODULE ProofLaws ----
EXTENDS TLAPS, FiniteSetTheorems, SequenceTheorems, SequencesExtTheorems, FunctionTheorems,
        FiniteSetsExtTheorems, FoldsTheorems
S == 1..3
Less == OpToRel(<, S)
Step == {<<1, 2>>, <<2, 3>>}

ASSUME SMT /\ Z3T(5) /\ IsaMT("auto", 5) /\ PTL /\ SlowestZenon
ASSUME Less = Step \cup {<<1, 3>>} /\ TransitiveClosureOn(Step, S) = Less
ASSUME IsTransitivelyClosedOn(Less, S) /\ ~IsTransitivelyClosedOn(Step, S)
ASSUME IsWellFoundedOn(Step, S) /\ ~IsWellFoundedOn(Step \cup {<<3, 1>>}, S)
ASSUME SetLessThan(3, Less, S) = {1, 2} /\ PreImage(LAMBDA n : 4 - n, S, Less) = OpToRel(>, S)
ASSUME LexPairOrdering(Less, Less, S, S) = LexProductOrdering(Less, S, 2)
ASSUME <<<<1, 3>>, <<2, 1>>>> \in LexPairOrdering(Less, Less, S, S)
ASSUME WFInductiveDefines(<<1, 2, 3>>, S, LAMBDA f, n : IF n = 1 THEN 1 ELSE f[n - 1] + 1)
ASSUME FiniteNatInductiveDefConclusion(<<1, 2, 6>>, 1, LAMBDA v, n : v * n, 1, 3)
ASSUME FiniteSubsetsOf(S) = SUBSET S /\ StrictSubsetOrdering({1}) = {<<{}, {1}>>}

THEOREM IsFiniteSet(S) BY FS_Interval, SMT DEF S
====
