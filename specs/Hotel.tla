------------------------------- MODULE Hotel -------------------------------
(***************************************************************************)
(* Recodable hotel locks, from Daniel Jackson's "Software Abstractions",   *)
(* as Nuno Macedo and Alcino Cunha embedded them in TLA+ in "Alloy meets   *)
(* TLA+: An exploratory study". The names and the state space are theirs.  *)
(*                                                                         *)
(* A lock is not wired to the front desk. Both know the room's sequence of *)
(* keys. The desk gives each new guest the next key, and the lock, when it *)
(* first meets that key, stops accepting the one before.                   *)
(***************************************************************************)
EXTENDS Naturals

CONSTANTS
  KEY,    \* how many keys there are
  ROOM,   \* the rooms that a hotel may have
  GUEST   \* the guests that it may have

ASSUME KEY \in Nat

VARIABLES
  keys,      \* the keys set aside for each room; never changes
  current,   \* the key that each lock accepts
  last,      \* the key that the desk last issued for each room
  occupant,  \* who the desk believes to be in each room
  gkeys,     \* the keys that each guest holds; none is handed back
  Room,      \* the rooms of this hotel; never changes
  Guest      \* its guests; never changes

vs == <<keys, current, last, occupant, gkeys, Guest, Room>>

Key == 0 .. KEY - 1

\* The least key in ks above k, as a set: empty if there is none.
nextKey[k \in Key, ks \in SUBSET Key] ==
  {x \in ks : x > k /\ \A y \in ks : y > k => x <= y}

TypeInv ==
  /\ Room \in SUBSET ROOM
  /\ Guest \in SUBSET GUEST
  /\ keys \in [Room -> SUBSET Key]
  /\ current \in [Room -> Key]
  /\ last \in [Room -> Key]
  /\ occupant \in [Room -> SUBSET Guest]
  /\ gkeys \in [Guest -> SUBSET Key]
  /\ \A r \in Room : current[r] \in keys[r]
  /\ \A r1, r2 \in Room : keys[r1] \cap keys[r2] # {} => r1 = r2

\* Any empty hotel in which no two rooms share a key.
Init ==
  /\ Room \in SUBSET ROOM
  /\ Guest \in SUBSET GUEST
  /\ keys \in [Room -> SUBSET Key]
  /\ current \in [Room -> Key]
  /\ \A r \in Room : current[r] \in keys[r]
  /\ \A r1, r2 \in Room : keys[r1] \cap keys[r2] # {} => r1 = r2
  /\ last = current
  /\ occupant = [r \in Room |-> {}]
  /\ gkeys = [g \in Guest |-> {}]

-----------------------------------------------------------------------------
\* The desk gives g the next key of a free room.
Checkin(g, r, k) ==
  /\ occupant[r] = {}
  /\ {k} = nextKey[last[r], keys[r]]
  /\ occupant' = [occupant EXCEPT ![r] = {g}]
  /\ gkeys' = [gkeys EXCEPT ![g] = @ \cup {k}]
  /\ last' = [last EXCEPT ![r] = k]
  /\ UNCHANGED <<keys, current, Guest, Room>>

\* g opens the door, with the lock's key or with the next, which recodes it.
Entry(g, r, k) ==
  /\ k \in gkeys[g]
  /\ \/ k = current[r]
     \/ {k} = nextKey[current[r], keys[r]]
  /\ current' = [current EXCEPT ![r] = k]
  /\ UNCHANGED <<keys, last, occupant, gkeys, Guest, Room>>

\* g leaves, and keeps the key.
Checkout(g) ==
  /\ \E r \in Room : g \in occupant[r]
  /\ occupant' = [r \in DOMAIN occupant |-> occupant[r] \ {g}]
  /\ UNCHANGED <<keys, last, current, gkeys, Guest, Room>>

Act ==
  \E g \in Guest :
    \/ Checkout(g)
    \/ \E r \in Room, k \in Key : Entry(g, r, k) \/ Checkin(g, r, k)

\* g has checked in, and has not yet opened the door.
Post(g, r, k) ==
  /\ occupant[r] = {g}
  /\ k \in gkeys[g]
  /\ last[r] = k
  /\ current[r] # k

\* Nothing happens between a check-in and that guest's first entry.
NoIntervening ==
  \A g \in Guest, k \in Key, r \in Room : Post(g, r, k) => Entry(g, r, k)

Spec == Init /\ [][NoIntervening /\ Act /\ TypeInv]_vs

\* Without that assumption, an earlier guest's key may still open the door.
BadSpec == Init /\ [][Act /\ TypeInv]_vs

-----------------------------------------------------------------------------
\* Only its occupant enters an occupied room.
NoBadEntry ==
  [][\A g \in Guest, r \in Room, k \in Key :
       Entry(g, r, k) /\ occupant[r] # {} => g \in occupant[r]]_vs
=============================================================================
