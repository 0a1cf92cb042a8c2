\* Integers cross each width of a machine word, in both directions, and have one form each.
\* verdict: ok
\* distinct: 42
---- MODULE BigIntegers ----
EXTENDS Integers, FiniteSets, TLC
VARIABLES x, n
Edges == {2^30, 2^31, 2^32, 2^62, 2^63, 2^64, 2^100}
Init == n = 0 /\ \E e \in Edges : x \in {e - 1, -e - 1}
Next == IF n < 2 THEN x' = x + 1 /\ n' = n + 1 ELSE x' = x - 2 /\ n' = 0
Inv == /\ (x + 1) - 1 = x /\ x + x = 2 * x /\ x - (-x) = x * 2 /\ -(-x) = x /\ x \div (-1) = -x
       /\ (x * x) \div x = x /\ x ^ 2 = x * x /\ x * x > 0 /\ (x * x + 1) % (x * x) = 1
       /\ x < x + 1 /\ ~(x + 1 <= x) /\ x = 7 * (x \div 7) + (x % 7) /\ x % 2 = (n + 1) % 2
       /\ x \in Int /\ (x \in Nat <=> x > 0) /\ x \in (x - 1)..(x + 1) /\ x \notin 0..9
       /\ (x - 1)..(x + 1) = {x + 1, x, x - 1} /\ Cardinality((-(x * x))..(x * x)) = 2 * x * x + 1
       /\ (CHOOSE i \in {x + 1, x, x - 1} : TRUE) = x - 1
       /\ [i \in {x, 0} |-> i + 1][x] = x + 1
       /\ x = 2^64 => ToString(x) = "18446744073709551616"
====
---- CONFIG BigIntegers ----
INIT Init NEXT Next INVARIANT Inv
====
