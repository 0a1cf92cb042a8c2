\* IF, CASE, LET, =>, \A, labels and recursion are all entered to find assignments.
\* verdict: deadlock
\* trace: 7
\* last: x = 6 /\ y = 21
---- MODULE AssignInsideForms ----
EXTENDS Naturals
VARIABLES x, y
RECURSIVE Climb(_, _)
Climb(n, to) == IF n = to THEN x' = n ELSE Climb(n + 1, to)
Init == IF TRUE THEN x = 0 /\ y = 0 ELSE FALSE
Next == /\ CASE x = 0 -> x' = 1
             [] x = 1 -> LET two == 2 IN x' = two
             [] x = 2 -> (x > 0 => x' = 3)
             [] x = 3 -> \A k \in {4} : x' = k
             [] x = 4 -> step :: x' = 5
             [] x = 5 -> Climb(0, 6)
             [] OTHER -> FALSE /\ x' = x
        /\ y' = y + x'
====
---- CONFIG AssignInsideForms ----
INIT Init NEXT Next
====
