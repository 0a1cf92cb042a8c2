---- MODULE Bitwise ----
a & b == _bitwise_and(a, b)
a | b == _bitwise_or(a, b)
a ^^ b == _bitwise_xor(a, b)
Not(a) == _bitwise_not(a)
shiftR(a, places) == _shift_right(a, places)
====
