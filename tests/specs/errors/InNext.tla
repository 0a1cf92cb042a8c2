\* An error in Next has its place, the values at fault, and the way there.
\* verdict: error
\* exit: 75
\* message: 4 is not in the domain of <<5, 6, 7>>
\* at: s[i + 1]
\* trace: 4
\* last: i = 3 /\ sum = 18

\* flags: -dfs
\* verdict: error
\* trace: 4

\* flags: -continue
\* verdict: error
---- MODULE InNext ----
EXTENDS Naturals
VARIABLES i, sum
s == <<5, 6, 7>>
Init == i = 0 /\ sum = 0
Next == i' = i + 1 /\ sum' = sum + s[i + 1]
====
---- CONFIG InNext ----
INIT Init NEXT Next
====
