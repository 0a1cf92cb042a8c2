\* Assumptions are checked before any state, and also where there is none.
\* verdict: assumption
\* exit: 10
\* at: N % 2 = 0

\* flags: -const N=4
\* verdict: ok
\* distinct: 0
\* warning: none
---- MODULE FalseAssumption ----
EXTENDS Naturals
CONSTANT N
ASSUME N \in Nat
ASSUME Even == N % 2 = 0
====
---- CONFIG FalseAssumption ----
CONSTANT N = 3
====
