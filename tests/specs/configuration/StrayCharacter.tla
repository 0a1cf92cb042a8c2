\* TLC stops reading at a stray character, and so drops the invariant.
\* verdict: refused
\* exit: 151
\* at: ;
---- MODULE StrayCharacter ----
VARIABLE x
Spec == x = 0 /\ [][x' = x]_x
Inv == x = 1
====
---- CONFIG StrayCharacter ----
SPECIFICATION Spec; INVARIANT Inv
====
