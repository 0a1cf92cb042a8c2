\* TLCGet("level") bounds the search, and a register carries a value to the postcondition.
\* verdict: ok
\* distinct: 4
---- MODULE Registers ----
EXTENDS Naturals, TLC
VARIABLE x
ASSUME TLCSet(1, 0)
Init == x = 0
Next == TLCGet("level") < 4 /\ x' = x + 2
Largest == TLCSet(1, x)
Post == TLCGet(1) = 6 /\ TLCGet("config").worker = 1
====
---- CONFIG Registers ----
INIT Init NEXT Next INVARIANT Largest POSTCONDITION Post CHECK_DEADLOCK FALSE
====
