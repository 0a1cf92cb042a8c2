---- MODULE UndirectedGraphLaws ----
EXTENDS UndirectedGraphs, Naturals, Sequences, FiniteSets
G == [node |-> 1..4, edge |-> {{1, 2}, {2, 3}, {4}}]

ASSUME Cardinality(UndirectedGraphs({1, 2})) = 8
ASSUME IsUndirectedGraph(G) /\ ~IsUndirectedGraph([G EXCEPT !.edge = {{1, 2, 3}}])
ASSUME ~IsLoopFreeUndirectedGraph(G) /\ IsLoopFreeUndirectedGraph([G EXCEPT !.edge = {{1, 4}}])
ASSUME Cardinality(UndirectedSubgraph([node |-> {1, 2}, edge |-> {{1, 2}}])) = 5
ASSUME ConnectedComponents(G) = {1..3, {4}}
ASSUME ~IsStronglyConnected(G) /\ IsStronglyConnected([G EXCEPT !.edge = @ \cup {{1, 4}}])
ASSUME <<3, 2, 3>> \in Path(G) /\ <<1, 3>> \notin Path(G) /\ <<3, 2, 3>> \notin SimplePath(G)
ASSUME \A H \in UndirectedGraphs(1..3) : \A m, n \in H.node :
  AreConnectedIn(m, n, H) <=> \E p \in SimplePath(H) : p[1] = m /\ p[Len(p)] = n
====
