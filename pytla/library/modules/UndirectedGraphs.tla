---- MODULE UndirectedGraphs ----
\* An undirected graph is a record of a set `node` and a set `edge` of sets {m, n} of nodes.
LOCAL INSTANCE Naturals
LOCAL INSTANCE Sequences
LOCAL INSTANCE FiniteSets

LOCAL IsEdgeOn(S, e) == e \subseteq S /\ Cardinality(e) \in {1, 2}
LOCAL EdgesOn(S, G) == {e \in G.edge : IsEdgeOn(S, e)}

UndirectedGraphs(S) == [node : {S}, edge : SUBSET {{m, n} : m, n \in S}]
IsUndirectedGraph(G) == DOMAIN G = {"node", "edge"} /\ \A e \in G.edge : IsEdgeOn(G.node, e)
IsLoopFreeUndirectedGraph(G) == IsUndirectedGraph(G) /\ \A e \in G.edge : Cardinality(e) = 2
UndirectedSubgraph(G) == UNION {[node : {S}, edge : SUBSET EdgesOn(S, G)] : S \in SUBSET G.node}

ConnectedComponents(G) ==
  LET Join(components, e) ==
        LET touched == {C \in components : C \cap e # {}}
        IN (components \ touched) \cup {UNION touched}
  IN _fold(Join, {{n} : n \in G.node}, _in_any_order(EdgesOn(G.node, G)))
AreConnectedIn(m, n, G) == \E C \in ConnectedComponents(G) : {m, n} \subseteq C
IsStronglyConnected(G) == ConnectedComponents(G) = {G.node}

Path(G) == {p \in Seq(G.node) : Len(p) > 0 /\ \A i \in 2..Len(p) : {p[i - 1], p[i]} \in G.edge}
SimplePath(G) ==
  LET Unvisited(p) == G.node \ {p[i] : i \in DOMAIN p}
      Longer(p) == {Append(p, n) : n \in {m \in Unvisited(p) : {p[Len(p)], m} \in G.edge}}
      Round(search, round) == <<search[1] \cup search[2], UNION {Longer(p) : p \in search[2]}>>
  IN _fold(Round, <<{}, {<<n>> : n \in G.node}>>, _in_any_order(G.node))[1]
====
