\* Values that Python or a careless hash would take for one are 22 states, bare and wrapped.
\* verdict: ok
\* distinct: 88
---- MODULE LookAlikes ----
EXTENDS Integers, TLC
CONSTANT m
VARIABLES x, wrapped
Init == /\ wrapped = FALSE
        /\ \/ x = 0 \/ x = 1 \/ x = -1 \/ x = -2 \/ x = 2^61 - 1 \/ x = TRUE \/ x = FALSE
           \/ x = "" \/ x = "1" \/ x = "m" \/ x = m \/ x = {} \/ x = <<>> \/ x = {{}} \/ x = {<<>>}
           \/ x = <<1, 2>> \/ x = <<2, 1>> \/ x = {1, 2} \/ x = (0 :> 1 @@ 1 :> 2)
           \/ x = [m |-> 1] \/ x = (m :> 1) \/ x = (TRUE :> 1)
Next == ~wrapped /\ wrapped' = TRUE /\ (x' = {x} \/ x' = <<x>> \/ x' = [a |-> x])
====
---- CONFIG LookAlikes ----
INIT Init NEXT Next CONSTANT m = m CHECK_DEADLOCK FALSE
====
