\* The successors of the state in which a temporal property has no value count as generated.
\* verdict: error
\* generated: 4
---- MODULE CountsAtErrorInProperty ----
EXTENDS Naturals
VARIABLE x
Init == x = 0
Next == x' \in 1..3
Often == []<>(1 \div x = 1)
====
---- CONFIG CountsAtErrorInProperty ----
INIT Init NEXT Next PROPERTY Often
====
