\* Constants, definitions, standard operators and definitions in an instance are all replaced.
\* verdict: ok
\* distinct: 4
---- MODULE Overrides ----
EXTENDS Naturals, Sequences
CONSTANTS Limit, Weigh(_)
VARIABLE x
Lib == INSTANCE Strides
None == CHOOSE v : v \notin Nat
Start == 99
Few == 0..6
Six == 6
Two == 2
Double(v) == 2 * v
Short(S) == {<<>>} \cup {<<v>> : v \in S}
Init == x = Start
Next == x' \in Nat /\ x' = x + Lib!Stride
Inv == x <= Limit /\ Weigh(x) = x + x /\ x # None /\ Seq({x}) = {<<>>, <<x>>}
====
---- MODULE Strides ----
Stride == 1
====
---- CONFIG Overrides ----
INIT Init NEXT Next INVARIANT Inv CHECK_DEADLOCK FALSE
CONSTANTS Limit <- Six  Weigh <- Double  Start = 0  None = None  Nat <- Few  Seq <- Short
          Stride <- [Strides] Two
====
