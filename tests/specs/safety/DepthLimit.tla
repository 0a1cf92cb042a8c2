\* A limit that cuts nothing off gives a full verdict; one state less does not.
\* flags: -dfs -depth 5
\* verdict: ok
\* distinct: 5

\* flags: -dfid 5
\* verdict: ok
\* distinct: 5

\* flags: -dfs -depth 4
\* verdict: bounded
\* distinct: 4

\* flags: -dfid 4
\* verdict: bounded

\* flags: -dfs -depth 6 -property "[][x' > x]_x"
\* verdict: action-property
\* trace: 6

\* flags: -dfs -depth 5 -property "[][x' > x]_x"
\* verdict: bounded
---- MODULE DepthLimit ----
EXTENDS Naturals
VARIABLE x
Init == x = 0
Next == x' = (x + 1) % 5
Inv == x < 5
====
---- CONFIG DepthLimit ----
INIT Init NEXT Next INVARIANT Inv
====
