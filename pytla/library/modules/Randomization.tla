---- MODULE Randomization ----
RandomSubset(k, S) == _random_subset(k, S)
\* k draws, each of a subset with n elements on average.
RandomSetOfSubsets(k, n, S) == _random_subsets(k, n, S)
TestRandomSetOfSubsets(k, n, S) ==
  [trial \in {1, 2, 3, 4, 5} |-> _cardinality(RandomSetOfSubsets(k, n, S))]
====
