---- MODULE DyadicRationals ----
\* Fractions [num |-> n, den |-> d] in which d is a power of two.
LOCAL INSTANCE Integers

RECURSIVE LowestTerms(_, _)
LOCAL LowestTerms(n, d) ==
  IF d > 1 /\ d % 2 = 0 /\ n % 2 = 0 THEN LowestTerms(n \div 2, d \div 2)
  ELSE [num |-> n, den |-> d]

Zero == [num |-> 0, den |-> 1]
One == [num |-> 1, den |-> 1]
IsDyadicRational(r) == LowestTerms(0, r.den) = Zero
Half(r) == LowestTerms(r.num, 2 * r.den)
Add(r, q) ==
  LET d == IF r.den > q.den THEN r.den ELSE q.den
  IN LowestTerms(r.num * (d \div r.den) + q.num * (d \div q.den), d)
PrettyPrint(r) ==
  IF r \in {Zero, One} THEN _to_string(r.num)
  ELSE _concatenate(_concatenate(_to_string(r.num), "/"), _to_string(r.den))
====
