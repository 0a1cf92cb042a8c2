"""A whole random spec, from a seed."""

from __future__ import annotations

from random import Random
from typing import NamedTuple

from differential.expressions import Expressions, Operator, Scope, Style
from differential.trees import (
    BOOL,
    INT,
    PROC,
    TEXT,
    Tree,
    Type,
    listing,
    set_of,
    universe,
    universe_size,
)

_PRELUDE = r"""EXTENDS Integers, Sequences, FiniteSets, TLC
Twice(F(_), e) == F(F(e))
Fold(F(_, _), base, s) ==
  LET f[i \in 0..Len(s)] == IF i = 0 THEN base ELSE F(f[i - 1], s[i]) IN f[Len(s)]
RECURSIVE Sum(_)
Sum(S) == IF S = {} THEN 0 ELSE LET e == CHOOSE e \in S : TRUE IN e + Sum(S \ {e})
Set(v, e) == v' = e
"""
_CONSTANTS = "CONSTANTS P, Leader"
_LISTED_START = 600
# With enough values for the optimiser to build one a piece at a time, and prune on the way.
_RICH_TYPES = [
    Type("fun", (INT, set_of(INT))),
    Type("fun", (PROC, set_of(PROC))),
    Type("fun", (INT, Type("rec", (INT, BOOL)))),
    set_of(Type("pair", (INT, INT))),
    set_of(Type("pair", (PROC, PROC))),
    set_of(set_of(INT)),
]
_AND, _OR = r" /\ ", r" \/ "


class Spec(NamedTuple):
    # Its children are the text of Main.tla, Part.tla, Base.tla and Main.cfg.
    tree: Tree
    checks_deadlock: bool
    is_beyond_tlc: bool

    @property
    def files(self) -> dict[str, str]:
        names = "Main.tla", "Part.tla", "Base.tla", "Main.cfg"
        return dict(zip(names, map(str, self.tree.children), strict=True))


def generate(seed: int) -> Spec:
    return _Generator(Random(seed)).spec()


def _lines(template: str, lines: list[Tree]) -> Tree:
    return listing(TEXT, template, "\n", lines)


def _module(name: str, lines: list[Tree]) -> Tree:
    return _lines(f"---- MODULE {name} ----\n$*\n====\n", lines)


def _define(head: str, body: Tree) -> Tree:
    return Tree(TEXT, f"{head} == $0", (body,))


class _Generator:
    def __init__(self, random: Random) -> None:
        self._random = random
        risk = random.choice([0, 0, 0, 0.01, 0.04])
        self._style = Style(random.random() < 0.3, risk, random.random() < 0.15)
        self._make = Expressions(random, self._style)
        count = random.choice([1, 2, 2, 3, 3])
        self._variables = tuple((name, self._make.new_type(2)) for name in "xyz"[:count])
        self._is_rich = random.random() < 0.25
        if self._is_rich:
            self._variables = (("x", random.choice(_RICH_TYPES)), *self._variables[1:2])
        if random.random() < 0.7:
            self._variables += (("n", INT),)
        self._frozen = ["x"] if count > 1 and random.random() < 0.25 else []
        self._actions: list[str] = []

    def spec(self) -> Spec:
        pick, names = self._random, ", ".join(name for name, _ in self._variables)
        part = self._part()
        lines = [f"EXTENDS Base\nVARIABLES {names}\nvars == <<{names}>>"]
        lines.append(
            f"I == INSTANCE Part WITH v <- {self._variables[-1][0]}, K <- {pick.randrange(3)}"
        )
        lines.append("Alike == Permutations(P)")
        bounds = [rf"{name} \in {universe(kind)}" for name, kind in self._variables]
        lines.append(f"Bounded == {_AND.join(bounds)}")
        units = [Tree(TEXT, line) for line in lines]
        units += [self._operator(f"Op{n}", self._variables) for n in range(pick.randrange(3))]
        units += [_define("Init", self._init()), *self._next()]
        goal = pick.choice(["none", "invariant", "invariant", "step", "temporal", "temporal"])
        checks, sections = self._checks(goal)
        members = "{p1, p2}" if pick.random() < 0.5 else "{p1, p2, p3}"
        sections += [
            "SPECIFICATION Spec",
            "CONSTRAINT Bounded",
            f"CONSTANTS P = {members} Leader = p2",
        ]
        if self._style.is_symmetric and goal != "temporal":
            sections.append("SYMMETRY Alike")
        files = (
            _module("Main", units + checks),
            part,
            _module("Base", [Tree(TEXT, _PRELUDE + _CONSTANTS)]),
            _lines("$*\n", [Tree(TEXT, section) for section in sections]),
        )
        return Spec(Tree(TEXT, "", files), pick.random() < 0.15, self._style.is_beyond_tlc)

    def _operator(self, name: str, scope: Scope) -> Tree:
        count = self._random.randrange(3)
        parameters = tuple(
            (self._make.fresh_name(), self._make.some_type(())) for _ in range(count)
        )
        result = self._make.some_type(parameters)
        body = self._make.of(result, scope + parameters, 3)
        if self._make.can_make(result, ()) or parameters:
            self._make.operators.append(
                Operator(name, tuple(kind for _, kind in parameters), result)
            )
        head = f"{name}({', '.join(each for each, _ in parameters)})" if parameters else name
        return _define(head, body)

    def _part(self) -> Tree:
        kind = self._variables[-1][1]
        scope = (("v", kind), ("K", INT))
        units = [Tree(TEXT, "EXTENDS Base\nCONSTANT K\nVARIABLE v"), self._operator("Own", scope)]
        step = Tree(BOOL, r"$0 /\ v' = $1", (self._test(scope), self._make.of(kind, scope, 2)))
        units += [_define("Step", step), Tree(TEXT, "Can == ENABLED Step")]
        own = [operator._replace(name="I!Own") for operator in self._make.operators]
        self._make.operators = [*own, Operator("I!Can", (), BOOL)] * (self._random.random() < 0.3)
        return _module("Part", units)

    def _test(self, scope: Scope, depth: int = 2) -> Tree:
        return self._make.of(BOOL, scope, depth)

    def _junction(self, separator: str, parts: list[Tree]) -> Tree:
        if separator == _AND and self._style.is_beyond_tlc and not self._style.risk:
            self._random.shuffle(parts)
        return listing(BOOL, "($*)", separator, parts)

    def _init(self) -> Tree:
        operators, self._make.operators = self._make.operators, []
        conjuncts, known, starts = [], (), 1.0
        for name, kind in self._variables:
            is_rich = self._is_rich and name == "x"
            size, chance = universe_size(kind), self._random.random()
            if starts * size <= _LISTED_START and (
                chance < 0.45 or name in self._frozen or is_rich
            ):
                conjuncts.append(Tree(BOOL, rf"{name} \in {universe(kind)}"))
                known, starts = (*known, (name, kind)), starts * size
                conjuncts += [
                    self._restriction(name, kind, known)
                    for _ in range(int(size > 5) + int(size > 60))
                ]
            else:
                conjuncts.append(self._assignment(name, kind, known, 0.3))
                known = (*known, (name, kind))
        self._make.operators = operators
        return self._junction(_AND, conjuncts)

    def _restriction(self, name: str, kind: Type, scope: Scope) -> Tree:
        """In the shapes that can prune a function or a subset while it is being built."""
        first, second = self._make.fresh_name(), self._make.fresh_name()
        if kind.kind == "fun":
            key, entry = kind.parts
            entries = ((f"{name}[{first}]", entry), (f"{name}[{second}]", entry))
            test = self._test((*entries, *entries, (first, key), (second, key), *scope[:-1]))
            excuse = self._random.choice([f"{first} = {second}", f"{first} # {second}", "FALSE"])
            return Tree(
                BOOL, rf"(\A {first}, {second} \in {universe(key)} : {excuse} \/ $0)", (test,)
            )
        if kind.kind == "set" and self._random.random() < 0.4:
            relation = self._random.choice(["=", "<", "<=", ">"])
            part = self._random.choice([name, rf"{name} \cap $0", rf"{name} \ $0", rf"$0 \ {name}"])
            size = f"(Cardinality({part}) {relation} {self._random.randint(1, 2)})"
            template = self._random.choice([size, size, rf"($0 \subseteq {name})"])
            return Tree(BOOL, template, (self._make.of(kind, scope[:-1], 1),))
        if kind.kind == "set" and self._random.random() < 0.7:
            test = self._test((*scope, (first, kind.parts[0]), (second, kind.parts[0])))
            return Tree(BOOL, rf"(\A {first}, {second} \in {name} : $0)", (test,))
        return self._test(scope)

    def _assignment(self, target: str, kind: Type, scope: Scope, chance_of_choice: float) -> Tree:
        if self._random.random() < chance_of_choice:
            choices = self._make.of(set_of(kind), scope, 2), self._make.of(kind, scope, 1)
            return Tree(BOOL, rf"{target} \in ($0 \cup {{$1}})", choices)
        is_by_name = target.endswith("'") and self._random.random() < 0.15
        template = f"Set({target[:-1]}, $0)" if is_by_name else f"{target} = $0"
        value = self._make.of(kind, scope, 3)
        if target.endswith("'") and self._random.random() < 0.6:
            value = self._make.changed(Tree(kind, target[:-1]), scope) or value
        return Tree(BOOL, template, (value,))

    def _next(self) -> list[Tree]:
        units, calls = [], []
        for number in range(self._random.randint(2, 4)):
            name, bound = f"A{number}", self._make.fresh_name()
            kind = self._random.choice([PROC, PROC, INT, self._make.some_type(())])
            domain = self._make.of(set_of(kind), self._variables, 1)
            if kind in (PROC, INT) and self._random.random() < 0.8:
                domain = Tree(set_of(kind), universe(kind))
                self._actions.append(rf"\A {bound} \in {domain} : @({name}({bound}))")
            body = self._action((*self._variables, (bound, kind)), self._variables, 2)
            units.append(_define(f"{name}({bound})", body))
            calls.append(Tree(BOOL, rf"(\E {bound} \in $0 : {name}({bound}))", (domain,)))
        if self._random.random() < 0.3:
            others = ", ".join(name for name, _ in self._variables[:-1])
            calls.append(Tree(BOOL, rf"(I!Step /\ UNCHANGED <<{others}>>)"))
        return [*units, _define("Next", self._junction(_OR, calls))]

    def _action(self, scope: Scope, unassigned: Scope, depth: int) -> Tree:
        conjuncts = [self._test(scope) for _ in range(self._random.choice([0, 0, 1]))]
        for index, (name, kind) in enumerate(unassigned):
            chance = self._random.random()
            if chance < 0.15 and depth:
                conjuncts.append(self._branching(scope, unassigned[index:], depth - 1))
                break
            if name in self._frozen or (chance > 0.7 and len(self._variables) > 1):
                conjuncts.append(Tree(BOOL, f"UNCHANGED {name}"))
            else:
                conjuncts.append(self._assignment(f"{name}'", kind, scope, 0.25))
                scope = (*scope, (f"({name}')", kind)) if self._random.random() < 0.4 else scope
        else:
            conjuncts += [self._test(scope)] * (self._random.random() < 0.15)
        return self._junction(_AND, conjuncts)

    def _branching(self, scope: Scope, unassigned: Scope, depth: int) -> Tree:
        name, kind = self._make.fresh_name(), self._make.some_type(scope)
        template = self._random.choice(
            [r"($1 \/ $2)", "(IF $0 THEN $1 ELSE $2)", "(CASE $0 -> $1 [] OTHER -> $2)", "", ""]
        )
        if template:
            branches = [self._action(scope, unassigned, depth) for _ in range(2)]
            return Tree(BOOL, template, (self._test(scope), *branches))
        body = self._action((*scope, (name, kind)), unassigned, depth)
        if self._random.random() < 0.5:
            return Tree(BOOL, f"(LET {name} == $0 IN $1)", (self._make.of(kind, scope, 2), body))
        return Tree(
            BOOL, rf"(\E {name} \in $0 : $1)", (self._make.of(set_of(kind), scope, 2), body)
        )

    def _checks(self, goal: str) -> tuple[list[Tree], list[str]]:
        pick, scope = self._random, self._variables
        fair = [each.replace("@", pick.choice(["WF_vars", "SF_vars"])) for each in self._actions]
        fair = [f"({each})" for each in ["WF_vars(Next)", *fair] if pick.random() < 0.6]
        conjuncts = ["Init", "[][Next]_vars", *fair * (goal == "temporal")]
        units = [_define("Spec", listing(BOOL, "$*", _AND, [Tree(TEXT, c) for c in conjuncts]))]
        sections = []
        if goal == "invariant":
            # Excusing the initial states makes for longer traces.
            excuse = pick.choice(["Init", "Init", "ENABLED Next", "FALSE"])
            body = Tree(
                BOOL, rf"({excuse}) \/ $0 \/ $1", (self._test(scope, 3), self._state_test())
            )
            units.append(_define("Inv", body))
            sections.append("INVARIANT Inv")
        elif goal != "none":
            primed = tuple((f"({name}')", kind) for name, kind in scope)
            step = Tree(BOOL, r"[][Init \/ $0]_vars", (self._test(scope + primed, 3),))
            units.append(_define("Prop", step if goal == "step" else self._temporal(2)))
            sections.append("PROPERTY Prop")
        if pick.random() < 0.1:
            name, kind = pick.choice(scope)
            allowed = self._test((*scope, (f"({name}')", kind)))
            units.append(_define("Allowed", Tree(BOOL, rf"{name}' = {name} \/ $0", (allowed,))))
            sections.append("ACTION_CONSTRAINT Allowed")
        return units, sections

    def _state_test(self) -> Tree:
        """One that reads a variable, since TLC refuses a temporal formula about constants."""
        name, kind = self._random.choice(self._variables)
        value = self._make.of(kind, self._variables, 1)
        test = Tree(BOOL, f"({name} {self._random.choice('=#')} $0)", (value,))
        return self._random.choice(
            [test, Tree(BOOL, r"($0 \/ $1)", (test, self._test(self._variables)))]
        )

    def _temporal(self, depth: int) -> Tree:
        simple = ["<>$0", "[]<>$0", "<>[]$0", "$0 ~> $1", "[]($0 => []$1)", "[]<><<Next>>_vars"]
        simple += ["WF_vars(Next)", "<>[][$0]_vars"]
        compound = [r"$0 \/ $1", r"$0 /\ $1", "$0 => $1", "~$0"]
        if self._style.is_beyond_tlc:
            simple += ["<><<$0>>_vars", r"[][$0]_vars => <>$1"]
            compound += ["$0 <=> $1", "[]$0", "<>$0"]
        if depth and self._random.random() < 0.35:
            parts = self._temporal(depth - 1), self._temporal(depth - 1)
            return Tree(TEXT, f"({self._random.choice(compound)})", parts)
        return Tree(
            TEXT, f"({self._random.choice(simple)})", (self._state_test(), self._state_test())
        )
