\* Two bits refine a counter, fairness included.
\* verdict: ok
\* distinct: 4

\* flags: -const Weight=3
\* verdict: action-property
\* trace: 3

\* flags: -const Fair=FALSE
\* verdict: temporal-property
\* loop: stuttering
---- MODULE Refinement ----
EXTENDS Naturals
CONSTANTS Weight, Fair
VARIABLES high, low
Next == low' = 1 - low /\ high' = (high + low) % 2
Spec == high = 0 /\ low = 0 /\ [][Next]_<<high, low>> /\ (Fair => WF_low(Next))
Counter == INSTANCE Modular WITH n <- Weight * high + low
Refines == Counter!Spec
====
---- MODULE Modular ----
EXTENDS Naturals
VARIABLE n
Tick == n' = (n + 1) % 4
Spec == n = 0 /\ [][Tick]_n /\ WF_n(Tick)
====
---- CONFIG Refinement ----
SPECIFICATION Spec PROPERTY Refines CONSTANTS Weight = 2 Fair = TRUE
====
