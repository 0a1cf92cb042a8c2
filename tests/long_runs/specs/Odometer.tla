---- MODULE Odometer ----
(* Wheels that turn on their own, with a value of every kind in the state. *)
EXTENDS Integers, FiniteSets, Sequences, TLC
CONSTANTS Wheels, Top, Gears
VARIABLES gear, turns, moved, log

vars == <<gear, turns, moved, log>>
Init == /\ gear \in Gears
        /\ turns = [w \in Wheels |-> 0]
        /\ moved = {}
        /\ log = [name |-> "odo\"meter", big |-> 2^40, range |-> 1..2^25, flags |-> <<TRUE, -1>>]
Turn(w) == /\ turns[w] < Top
           /\ turns' = [turns EXCEPT ![w] = @ + 1]
           /\ moved' = moved \cup {w}
           /\ UNCHANGED <<gear, log>>
Reset == /\ \A w \in Wheels : turns[w] = Top
         /\ turns' = [w \in Wheels |-> 0]
         /\ moved' = {}
         /\ UNCHANGED <<gear, log>>
Next == Reset \/ \E w \in Wheels : Turn(w)
Spec == Init /\ [][Next]_vars /\ WF_vars(Next)

Alike == Permutations(Wheels)
Consistent == moved = {w \in Wheels : turns[w] > 0}
\* Each gear breaks it at another depth, and the highest soonest.
NotFar == \E w \in Wheels : turns[w] <= Top - gear
NotAllMoved == moved # Wheels
Returns == []<>(moved = {})
Rests == <>[](moved = {})
====
