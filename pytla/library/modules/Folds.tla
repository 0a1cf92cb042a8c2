---- MODULE Folds ----
\* Op(F(x1), Op(F(x2), ... base)), where Pick takes x1 from S, x2 from what is left, and so on.
MapThenFoldSet(Op(_, _), base, F(_), Pick(_), S) ==
  LET Take(progress, round) ==
        LET x == Pick(progress[1])
        IN <<progress[1] \ {x}, _concatenate(<<x>>, progress[2])>>
      lastFirst == _fold(Take, <<S, <<>>>>, _in_any_order(S))[2]
  IN _fold(LAMBDA result, x : Op(F(x), result), base, lastFirst)
====
