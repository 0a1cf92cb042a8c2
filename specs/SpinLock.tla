------------------------------ MODULE SpinLock ------------------------------
(***************************************************************************)
(* A lock that goes to whoever grabs it first. It is safe, but a thread    *)
(* can lose the race for ever: the counterexample is a loop.               *)
(***************************************************************************)
CONSTANTS Thread, Nobody

VARIABLES phase, holder

vars == <<phase, holder>>

Init ==
  /\ phase = [t \in Thread |-> "idle"]
  /\ holder = Nobody

Request(t) ==
  /\ phase[t] = "idle"
  /\ phase' = [phase EXCEPT ![t] = "waiting"]
  /\ UNCHANGED holder

Acquire(t) ==
  /\ phase[t] = "waiting"
  /\ holder = Nobody
  /\ phase' = [phase EXCEPT ![t] = "working"]
  /\ holder' = t

Release(t) ==
  /\ phase[t] = "working"
  /\ phase' = [phase EXCEPT ![t] = "idle"]
  /\ holder' = Nobody

Next == \E t \in Thread : Request(t) \/ Acquire(t) \/ Release(t)

\* Weak fairness helps only a thread for which the lock stays free.
Spec ==
  /\ Init /\ [][Next]_vars
  /\ \A t \in Thread : WF_vars(Acquire(t)) /\ WF_vars(Release(t))

\* Strong fairness helps one that finds it free again and again.
FairSpec == Spec /\ \A t \in Thread : SF_vars(Acquire(t))

Exclusion == \A t \in Thread : phase[t] = "working" <=> holder = t

NoStarvation == \A t \in Thread : phase[t] = "waiting" ~> holder = t
=============================================================================
