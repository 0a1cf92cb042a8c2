\* Names that mean something to Python or C are only names.
\* verdict: invariant
\* violated: assert
\* actions: def(lambda); def(lambda)
\* last: class = [if |-> 2, __class__ |-> 0, int |-> {None}] /\ void = 2 /\ 1st = NULL
---- MODULE Keywords ----
EXTENDS Naturals
CONSTANTS import, None, NULL, __import__
VARIABLES class, void, 1st
RECURSIVE while(_, _)
while(for, return) == IF for = 0 THEN return ELSE while(for - 1, return + 1)
main == class = [if |-> 0, __class__ |-> 0, int |-> {None}] /\ void = 0 /\ 1st = NULL
def(self) == /\ \E struct \in {void}, True \in {1}, __LINE__ \in {void} :
                  void' = while(struct, True) + __LINE__ - struct
             /\ class' = [class EXCEPT !.if = LET yield == @ IN yield + __import__]
             /\ UNCHANGED 1st
goto == \E static \in import : def(static)
assert == \A len \in {void}, errno \in {class.if} : len + errno < 4
====
---- CONFIG Keywords ----
INIT main NEXT goto INVARIANT assert
CONSTANTS import = {lambda} None = None NULL = NULL __import__ = 1
====
