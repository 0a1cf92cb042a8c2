\* The Unicode spellings mean what the ASCII ones do.
\* verdict: ok
\* distinct: 4
---- MODULE Unicode ----
EXTENDS Integers
VARIABLE s
Init ≜ s = {}
Next ≜ ∃ i ∈ 1‥2 : s' = s ∪ {i}
Inv ≜ ∧ s ⊆ ℕ ∧ ∀ i ∈ s : i ≥ 1 ∧ i ≤ 2 ∧ i ≠ 0 ∧ ¬(i ∉ ℤ)
      ∧ [i ∈ s ↦ ⟨i, i⟩] ∈ [s → s × s]
      ∧ (s ∩ {1} = {} ⇒ 1 ∉ s) ∨ FALSE
Spec ≜ Init ∧ □[Next]_s ∧ WF_s(Next)
Fills ≜ ◇□(s = {1, 2}) ∧ (s = {} ↝ 1 ∈ s)
====
---- CONFIG Unicode ----
SPECIFICATION Spec INVARIANT Inv PROPERTY Fills
====
