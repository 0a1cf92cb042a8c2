\* An untyped model value compares with anything; a typed one only with its like.
\* verdict: ok
\* distinct: 2

\* flags: -inv "x # B_1"
\* verdict: error
\* message: cannot compare A_1 with B_1
---- MODULE ModelValues ----
EXTENDS Naturals, Sequences
CONSTANTS None, A, B_1
VARIABLE x
Init == x \in A
Next == x' \in A \ {x}
Absent == IF x \in A THEN None ELSE x
Inv == /\ x # None /\ Absent # 1 /\ Absent # "None" /\ Absent # {} /\ Absent # <<>>
       /\ Absent \notin Nat /\ Absent \notin Seq(Nat) /\ Absent \notin [a : Nat]
       /\ Absent \in {None} \cup Nat
====
---- CONFIG ModelValues ----
INIT Init NEXT Next INVARIANT Inv CONSTANTS None = None A = {A_1, A_2} B_1 = B_1
====
