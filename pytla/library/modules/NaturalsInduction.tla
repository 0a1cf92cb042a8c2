---- MODULE NaturalsInduction ----
EXTENDS Integers
NatInductiveDefHypothesis(f, first, Step(_, _)) ==
  f = CHOOSE g : g = [n \in Nat |-> IF n = 0 THEN first ELSE Step(g[n - 1], n)]
NatInductiveDefConclusion(f, first, Step(_, _)) ==
  f = [n \in Nat |-> IF n = 0 THEN first ELSE Step(f[n - 1], n)]
FiniteNatInductiveDefHypothesis(f, first, Step(_, _), low, high) ==
  f = CHOOSE g : g = [n \in low..high |-> IF n = low THEN first ELSE Step(g[n - 1], n)]
FiniteNatInductiveDefConclusion(f, first, Step(_, _), low, high) ==
  f = [n \in low..high |-> IF n = low THEN first ELSE Step(f[n - 1], n)]
====
