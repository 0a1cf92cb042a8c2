---- MODULE Sequences ----
Seq(S) == _sequences(S)
Len(s) == _length(s)
s \o t == _concatenate(s, t)
Append(s, e) == _append(s, e)
Head(s) == _head(s)
Tail(s) == _tail(s)
SubSeq(s, m, n) == _subsequence(s, m, n)
SelectSeq(s, Test(_)) == _select(s, Test)
====
