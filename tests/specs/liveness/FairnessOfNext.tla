\* Fairness of the whole of Next speaks only of the steps that change its subscript.
\* flags: -const 'Watched="count"' -property Ends
\* verdict: ok
\* distinct: 6

\* A step that only flips the light is a step of Next, so the count may stay for ever.
\* flags: -const 'Watched="both"' -property Ends
\* verdict: temporal-property
\* violated: Ends

\* Stuttering is no step of Next, whatever is conjoined to it.
\* flags: -const 'Watched="count"' -property KeepsStepping
\* verdict: temporal-property
\* loop: stuttering
---- MODULE FairnessOfNext ----
EXTENDS Naturals
CONSTANT Watched
VARIABLES count, light
Init == count = 0 /\ light = FALSE
Next == \/ count < 2 /\ count' = count + 1 /\ UNCHANGED light
        \/ light' = ~light /\ UNCHANGED count
Fairness == IF Watched = "count" THEN WF_count(Next) ELSE WF_<<count, light>>(Next)
Spec == Init /\ [][Next]_<<count, light>> /\ Fairness
Ends == <>(count = 2)
KeepsStepping == []<><<Next>>_<<count, light>>
====
---- CONFIG FairnessOfNext ----
SPECIFICATION Spec
====
