\* Named, unnamed, nested and parametrised instances, with an operator as a constant.
\* verdict: ok
\* distinct: 12
---- MODULE Instances ----
EXTENDS Naturals
VARIABLES a, b
Plus(v) == v + 1
Size == 3
A == INSTANCE Dial WITH hand <- a, Step <- Plus
B(k) == INSTANCE Dial WITH hand <- b, Size <- k, Step <- LAMBDA v : v + 3
INSTANCE Dial WITH hand <- a + b, Size <- 6, Step <- Plus
Secret == 1
Init == A!Start /\ B(4)!Start
Next == (A!Turn /\ UNCHANGED b) \/ (B(4)!Turn /\ UNCHANGED a)
Inv == A!Fits /\ B(4)!Fits /\ Fits /\ (B(2)!Fits <=> b < 2) /\ B(4)!Range!Values = 0..3
====
---- MODULE Dial ----
EXTENDS Naturals
CONSTANTS Size, Step(_)
VARIABLE hand
LOCAL Secret == 0
Range == INSTANCE Below WITH Top <- Size
Start == hand = Secret
Turn == hand' = Step(hand) % Size
Fits == hand \in Range!Values
====
---- MODULE Below ----
EXTENDS Naturals
CONSTANT Top
Values == 0..(Top - 1)
====
---- CONFIG Instances ----
INIT Init NEXT Next INVARIANT Inv
====
