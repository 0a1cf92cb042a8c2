---- MODULE RealTime ----
EXTENDS Reals
VARIABLE now
\* Can be checked once the configuration replaces Real by a finite set.
RTnow(v) ==
  LET Tick == now' \in Real /\ now' > now /\ UNCHANGED v
  IN now \in Real /\ [][Tick]_now /\ \A t \in Real : WF_now(Tick /\ now' > t)
RTBound(A, v, low, high) == _fail("RTBound is not supported: it hides a timer with \\EE")
====
