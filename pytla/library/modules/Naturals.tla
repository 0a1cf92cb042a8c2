---- MODULE Naturals ----
Nat == _nat
a + b == _add(a, b)
a - b == _subtract(a, b)
a * b == _multiply(a, b)
a ^ b == _power(a, b)
a < b == _less(a, b)
a > b == _less(b, a)
a \leq b == _at_most(a, b)
a \geq b == _at_most(b, a)
a % b == _modulo(a, b)
a \div b == _divide(a, b)
a .. b == _interval(a, b)
====
