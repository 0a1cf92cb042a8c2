\* No string ends a literal or a comment, or is a format, in generated code or in a message.
\* verdict: ok
\* distinct: 14
\* warning: EXCEPT

\* flags: -inv Reported
\* verdict: error
\* message: "%s%n{0}{}*/\"\n" is not in the domain

\* flags: -inv Asserted
\* verdict: error
\* message: "{} %d ??/"
---- MODULE AwkwardStrings ----
EXTENDS Naturals, Sequences, FiniteSets, TLC
VARIABLE i
Texts == <<"\"", "\\", "'''", "\"\"\"", "*/ x /*", "// \\", "a\nb\r", "%s%n", "{0}{x}{", "??/",
           "\\x41\\0", "\"); exit(3); (\"", "\n#error", "é∀😀">>
Sizes == <<1, 1, 3, 3, 7, 4, 4, 4, 7, 3, 6, 15, 7, 3>>
Init == i = 1
Say(text) == text # "*/\"\n" /\ i' = (i % 14) + 1
Next == Say(Texts[i])
Inv == /\ Len(Texts[i]) = Sizes[i]
       /\ [t \in {Texts[k] : k \in 1..14} |-> Len(t)][Texts[i]] = Sizes[i]
       /\ (Texts[i] = "??/") = (i = 10) /\ (Texts[i] = "\"\"\"") = (i = 4)
       /\ [<<i>> EXCEPT ![Len("*/\"\n{}%s??/")] = 0] = <<i>>
Reported == <<i>>["%s%n{0}{}*/\"\n"] = 1
Asserted == Assert(i < 2, "{} %d ??/")
====
---- CONFIG AwkwardStrings ----
INIT Init NEXT Next INVARIANT Inv
====
