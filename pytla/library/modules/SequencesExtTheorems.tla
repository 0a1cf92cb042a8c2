---- MODULE SequencesExtTheorems ----
EXTENDS Sequences, SequencesExt, Functions, Integers, WellFoundedInduction
LOCAL Determines(Smaller(_, _), S, Def(_, _)) ==
  \A f, g : \A s \in Seq(S) :
    (\A t \in Seq(S) : Smaller(t, s) => f[t] = g[t]) => Def(f, s) = Def(g, s)
StrictPrefixesDetermineDef(S, Def(_, _)) == Determines(IsStrictPrefix, S, Def)
StrictSuffixesDetermineDef(S, Def(_, _)) == Determines(IsStrictSuffix, S, Def)
LOCAL Unrolled(f, S, first, Step(_, _), Shorter(_)) ==
  [s \in Seq(S) |-> IF s = <<>> THEN first ELSE Step(f[Shorter(s)], s)]
TailInductiveDefHypothesis(f, S, first, Step(_, _)) ==
  f = CHOOSE g : g = Unrolled(g, S, first, Step, Tail)
TailInductiveDefConclusion(f, S, first, Step(_, _)) == f = Unrolled(f, S, first, Step, Tail)
FrontInductiveDefHypothesis(f, S, first, Step(_, _)) ==
  f = CHOOSE g : g = Unrolled(g, S, first, Step, Front)
FrontInductiveDefConclusion(f, S, first, Step(_, _)) == f = Unrolled(f, S, first, Step, Front)
====
