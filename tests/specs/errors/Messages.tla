\* The cause and the place of common errors.
\* flags: -inv "r.b = 1"
\* verdict: error
\* message: "b" is not a field of [a |-> 1]
\* at: r.b

\* flags: -inv "r.a = \"one\""
\* verdict: error
\* message: cannot compare 1 with "one"

\* flags: -inv "(CHOOSE i \in {2} : i = r.a) = 2"
\* verdict: error
\* at: CHOOSE i \in {2} : i = r.a

\* flags: -inv "r.a"
\* verdict: error
\* message: expected TRUE or FALSE, but found 1

\* flags: -inv "\E i \in Nat : i = r.a"
\* verdict: error
\* message: Nat

\* flags: -maxSetSize 10 -inv "{2 * i : i \in 1..(20 * r.a)} # r"
\* verdict: error
\* message: -maxSetSize
---- MODULE Messages ----
EXTENDS Naturals
VARIABLE r
Init == r = [a |-> 1]
Next == UNCHANGED r
====
---- CONFIG Messages ----
INIT Init NEXT Next
====
