-------------------------------- MODULE Jugs --------------------------------
(***************************************************************************)
(* Measure out Goal litres with a tap and some unmarked jugs. The claim    *)
(* that it cannot be done is false, and its counterexample is the recipe.  *)
(***************************************************************************)
EXTENDS Naturals

CONSTANTS
  Capacity,  \* a record: how much each jug holds
  Goal

VARIABLE litres

Jug == DOMAIN Capacity
Min(a, b) == IF a < b THEN a ELSE b

Init == litres = [j \in Jug |-> 0]

Fill(j) == litres' = [litres EXCEPT ![j] = Capacity[j]]

Empty(j) == litres' = [litres EXCEPT ![j] = 0]

\* Until one is empty or the other is full.
Pour(from, to) ==
  LET amount == Min(litres[from], Capacity[to] - litres[to])
  IN litres' = [litres EXCEPT ![from] = @ - amount, ![to] = @ + amount]

Next ==
  \E j \in Jug :
    \/ Fill(j)
    \/ Empty(j)
    \/ \E other \in Jug \ {j} : Pour(j, other)

Spec == Init /\ [][Next]_litres

NoOverflow == \A j \in Jug : litres[j] \in 0 .. Capacity[j]

Unsolved == \A j \in Jug : litres[j] # Goal
=============================================================================
