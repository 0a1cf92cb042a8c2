---- MODULE NumberLaws ----
EXTENDS Bitwise, Combinatorics, DyadicRationals, Integers, IOUtils, TLCExt

ASSUME (12 & 10) = 8 /\ (12 | 10) = 14 /\ (12 ^^ 10) = 6 /\ ((-1) & 5) = 5
ASSUME Not(10) = 5 /\ Not(0) = 0 /\ Not(-1) = 0 /\ shiftR(2^70, 69) = 2
ASSUME AssertError("", shiftR(1, -1)) /\ AssertError("", 1 & "1")

ASSUME factorial[0] = 1 /\ factorial[20] = 20 * factorial[19] /\ AssertError("", factorial[-1])
ASSUME \A n, k \in 1..8 : choose(n, k) = choose(n - 1, k - 1) + choose(n - 1, k)
ASSUME choose(0, 0) = 1 /\ choose(52, 5) = 2598960 /\ AssertError("", choose(3, -1))

Quarter == Half(Half(One))
ASSUME Quarter = [num |-> 1, den |-> 4] /\ Half(Zero) = Zero
ASSUME Add(Quarter, Quarter) = Half(One) /\ Add(Zero, One) = One
ASSUME PrettyPrint(Add(Quarter, Half(One))) = "3/4" /\ PrettyPrint(One) = "1"
ASSUME {d \in 0..9 : IsDyadicRational([num |-> 1, den |-> d])} = {1, 2, 4, 8}

ASSUME atoi("-042") = -42 /\ AssertError("", atoi("4 2")) /\ AssertError("", atoi(42))
ASSUME zeroPadN(42, 4) = "0042" /\ zeroPadN(42, 1) = "42"
====
