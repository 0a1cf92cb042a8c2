\* A set that only its rule describes cannot be told from others, so no state may hold it.
\* verdict: error
\* exit: 75
\* message: cannot be an element of a set or a state
\* at: x = 1 /\ x' = x /\ y' = {k \in Nat : k > x}
\* trace: 2

\* flags: -dfs
\* verdict: error
\* trace: 2

\* flags: -simulate num=5
\* verdict: error
\* message: cannot be an element of a set or a state

\* flags: -const Early=TRUE
\* verdict: error
\* message: cannot be an element of a set or a state
---- MODULE UnstorableValue ----
EXTENDS Naturals
CONSTANT Early
VARIABLES x, y
Init == x = 0 /\ y = IF Early THEN {k \in Nat : k > x} ELSE {}
Count == x = 0 /\ x' = 1 /\ y' = y
Describe == x = 1 /\ x' = x /\ y' = {k \in Nat : k > x}
Next == Count \/ Describe
====
---- CONFIG UnstorableValue ----
INIT Init NEXT Next CONSTANT Early = FALSE
====
