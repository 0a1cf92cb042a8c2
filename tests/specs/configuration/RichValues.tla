\* Values beyond TLC's, commas between names, and constants on the command line.
\* verdict: ok
\* distinct: 5

\* flags: -const Range=-1..1 -const "Pair=<<-3, {}>>"
\* verdict: ok
\* distinct: 3
---- MODULE RichValues ----
EXTENDS Integers
CONSTANTS Low, Range, Pair, Record
VARIABLE x
Init == x \in Range
Next == x' = -x
Above == x > Low /\ Pair[1] = Low
Fields == Record = [name |-> "a\"b", on |-> TRUE] /\ x \in Range
====
---- CONFIG RichValues ----
INIT Init NEXT Next INVARIANTS Above, Fields
CONSTANTS Low = -3, Range = -2..2, Pair = <<-3, {m}>>, Record = [on |-> TRUE, name |-> "a\"b"]
====
