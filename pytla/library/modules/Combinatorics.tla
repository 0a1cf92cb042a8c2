---- MODULE Combinatorics ----
EXTENDS Naturals
factorial[n \in _nat] == _fold(LAMBDA product, i : product * i, 1, [i \in 1..n |-> i])
\* Each partial result is a binomial coefficient, so the divisions are exact.
choose(n, k) ==
  IF n < 0 \/ k < 0 THEN _fail_on("choose needs natural numbers, but found {}", <<n, k>>)
  ELSE IF k > n THEN 0
  ELSE _fold(LAMBDA ways, i : (ways * (n + 1 - i)) \div i,
             1, [i \in 1..(IF 2 * k > n THEN n - k ELSE k) |-> i])
====
