\* An unknown name is refused, not skipped.
\* verdict: refused
\* exit: 151
\* message: Did you mean TypeOK?
\* at: TypeOk
---- MODULE MisspeltName ----
VARIABLE x
Spec == x = 0 /\ [][x' = x]_x
TypeOK == x = 1
====
---- CONFIG MisspeltName ----
SPECIFICATION Spec INVARIANT TypeOk
====
