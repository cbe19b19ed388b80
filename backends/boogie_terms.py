"""Boogie's text for sorts and terms, and the definitions of the functions that they use."""

import re
from collections.abc import Iterable, Iterator
from typing import assert_never

from ..translator.functional import ir
from . import smt
from .contracts import GHOST, Contracts, Defined, Fold, Sum
from .logic import COMPARISONS, QUOTIENT, REMAINDER, Signature, capital, hint, numbered
from .names import Names, plain
from .smt import Term, Var

_KEYWORDS = """
    assert assume async axiom bool break call complete const div else ensures exists extends false finite forall free
    function goto havoc if implementation int invariant lambda mod modifies old par procedure real requires return
    returns rmode then true type unique var where while yield RNA RNE RTN RTP RTZ tickleBool
    roundNearestTiesToAway roundNearestTiesToEven roundTowardNegative roundTowardPositive roundTowardZero
"""
_SIZED_TYPE = re.compile(r"(bv|float)\d")
_HELPERS = {QUOTIENT: "quotient", REMAINDER: "remainder"}
_INSTANCE = "instance"
_INFIX = {"or": ("||", 1), "and": ("&&", 1), "=": ("==", 2), "+": ("+", 3), "-": ("-", 3), "*": ("*", 4)}
_INFIX |= {sign: (sign, 2) for sign in COMPARISONS} | {"div": ("div", 4), "mod": ("mod", 4), "!=": ("!=", 2)}
_PREFIX, _ATOM = 5, 6


class _Reserved:
    _words = frozenset([*_KEYWORDS.split(), *_HELPERS.values(), _INSTANCE])

    def __contains__(self, word: object) -> bool:
        return word in self._words or bool(_SIZED_TYPE.match(str(word)))


def comment(text: str) -> str:
    """On one line, and in ASCII."""
    return "".join(char if " " <= char <= "~" else ascii(char)[1:-1] for char in text)


class Theory:
    """The name of each function has a dot, which none of the program's has."""

    def __init__(self, program: ir.Program, contracts: Contracts | None) -> None:
        self.signature, self._contracts = Signature(program), contracts
        self.names = Names(_Reserved(), _numbered)
        self.helpers: set[str] = set()
        self._on_arrays: dict[str, tuple[str, smt.Array]] = {}
        self.lemmas = contracts.lemmas if contracts else {}
        for name, sort in self.signature.sorts.named.items():
            self.names.give(sort, capital(name, "T"))
        for sort, constructors in self.signature.datatypes.items():
            for each in constructors:
                self.names.give(each.name, f"{self.names[sort]}.{plain(each.name.partition('/')[2], 'C')}")
        self.selectors = {
            selector: f"f{index}#{self.names[each.name]}"
            for constructors in self.signature.datatypes.values()
            for each in constructors
            for index, (selector, _) in enumerate(each.fields)
        }
        if contracts:
            for name, fold in contracts.folds.items():
                self.names.give(name, f"{self.names[fold.sort]}.{plain(fold.label, 'f')}")
            for name in contracts.sums:
                self.names.give(name, "Cells.sum")
            for name, each in contracts.recursions.items():
                self.names.give(name, f"Value.{plain(each.label, 'f')}")
            for sort in contracts.lemmas:
                self.names.give((sort, "lemma"), f"{self.names[sort]}.lemma")

    def scope(self) -> "Terms":
        return Terms(self)

    def sort(self, sort: smt.Sort) -> str:
        match sort:
            case smt.Scalar():
                return sort.value.lower()
            case smt.Datatype():
                return self.names[sort]
            case smt.Array(element):
                return f"[int]{self.sort(element)}"
            case _:
                assert_never(sort)

    def instance(self, value: Term) -> Term:
        """It is always true. Where it occurs, Z3 applies the facts about every value of the ghost to this one."""
        self.helpers.add(_INSTANCE)
        return (_INSTANCE, value)

    def on_arrays(self, operator: str, sort: smt.Sort) -> str:
        assert isinstance(sort, smt.Array)
        name = self.names.give((operator, self.sort(sort)), f"Cells.{operator}")
        self._on_arrays[name] = operator, sort
        return name

    def types(self) -> list[tuple[str, list[tuple[str, str]]]]:
        def fields(each: smt.Constructor) -> str:
            return ", ".join(f"f{index}: {self.sort(sort)}" for index, (_, sort) in enumerate(each.fields))

        datatypes = self.signature.datatypes.items()
        return [(self.names[sort], [(self.names[c.name], fields(c)) for c in each]) for sort, each in datatypes]

    def definitions(self) -> list[str]:
        found: list[Iterator[str]] = []
        if contracts := self._contracts:
            found += (self._fold(*each) for each in contracts.folds.items())
            found += (self._sum(*each) for each in contracts.sums.items())
            found += (self._recursion(*each) for each in contracts.recursions.items())
            found += (self._lemma(*each) for each in contracts.lemmas.items())
        texts = ["\n".join(lines) for lines in found]
        return ["\n".join(self._array_function(name, *each)) for name, each in self._on_arrays.items()] + texts

    def _array_function(self, name: str, operator: str, sort: smt.Array) -> Iterator[str]:
        array, ranges = self.sort(sort), "a: {0}, i: int, n: int, b: {0}, j: int".format(self.sort(sort))
        if operator == "fill":
            yield f"function {name}(v: {self.sort(sort.element)}): {array};"
            yield f"axiom (forall v: {self.sort(sort.element)}, k: int :: {{ {name}(v)[k] }} {name}(v)[k] == v);"
        elif operator == "splice":
            cell = f"{name}(a, i, n, b, j)[k]"
            yield f"function {name}({ranges}): {array};"
            yield f"axiom (forall {ranges}, k: int :: {{ {cell} }}"
            yield f"  {cell} == (if i <= k && k < i + n then b[k - i + j] else a[k]));"
        else:
            yield f"function {{:inline}} {name}({ranges}): bool"
            yield "{ (forall k: int :: { a[k] } i <= k && k < i + n ==> a[k] == b[k - i + j]) }"

    def _axiom(self, variables: Iterable[Var], triggers: list[Term], fact: Term) -> str:
        terms = self.scope()
        if not (typed := terms.typed(variables)):
            return f"axiom {terms.show(fact)};"
        return f"axiom (forall {typed} :: {{ {', '.join(map(terms.show, triggers))} }} {terms.show(fact)});"

    def _fold(self, name: str, fold: Fold) -> Iterator[str]:
        """An axiom for each constructor, since Z3 would unfold a recursive body without end."""
        typed = self.scope().typed((*fold.ghost, Var("value", fold.sort)))
        yield f"function {self.names[name]}({typed}): {self.sort(fold.result)};"
        for constructor, (fields, value) in zip(self.signature.datatypes[fold.sort], fold.cases, strict=True):
            call: Term = (name, *fold.ghost, (constructor.name, *fields))
            yield self._axiom((*fold.ghost, *fields), [call], ("=", call, value))

    def _sum(self, name: str, total: Sum) -> Iterator[str]:
        terms, (*fixed, end) = self.scope(), total.parameters
        head = f"function {self.names[name]}({terms.typed(total.parameters)}): int;"
        yield f"// The sum of `{terms.show(total.summand)}`, for `{terms.show(end)}` from 0 up to the last argument."
        yield head
        for kind, (_, parameters, law) in total.laws.items():
            if kind != "step":
                yield self._axiom(parameters, [smt.arguments_of(law)[0]], law)
        # Only between two sums that occur, since Z3 would step down without end.
        after = Var("next", smt.INT)
        shorter, longer = (name, *fixed, end), (name, *fixed, after)
        step: Term = ("or", ("not", ("=", after, ("+", end, 1))), ("=", longer, ("+", shorter, total.summand)))
        yield self._axiom((*total.parameters, after), [shorter, longer], step)
        yield self._axiom(total.parameters, [shorter], ("or", ("not", ("=", end, 0)), ("=", shorter, 0)))

    def _recursion(self, name: str, each: Defined) -> Iterator[str]:
        terms = self.scope()
        yield f"function {self.names[name]}({terms.typed(each.parameters)}): int"
        yield f"{{ {terms.show(each.body)} }}"

    def _lemma(self, sort: smt.Datatype, lemma: Defined) -> Iterator[str]:
        terms, (value,) = self.scope(), lemma.parameters
        yield f"procedure {self.names[sort, 'lemma']}({terms.typed([value])}) // by induction"
        yield from (f"  ensures {terms.show(part)};" for part in smt.operands("and", lemma.body))
        yield "{"
        for each in self.signature.datatypes[sort]:
            calls = terms.lemma_calls((selector, value) for selector, _ in each.fields)
            yield f"  if ({terms.show((smt.Tester(each.name), value))}) {{ {' '.join([*calls, '}'])}"
        yield "}"


def _numbered(name: str, number: int) -> str:
    """A suffix would not free a name that is reserved for how it starts."""
    return numbered(f"_{name}" if f"{name}_" in _Reserved() else name, number)


class Terms:
    """In one scope of variables."""

    def __init__(self, theory: Theory) -> None:
        self._theory, self._names = theory, Names(theory.names, _numbered)

    def typed(self, variables: Iterable[Var]) -> str:
        return ", ".join(f"{self.show(var)}: {self._theory.sort(var.sort)}" for var in variables)

    def lemma_calls(self, values: Iterable[Term]) -> list[str]:
        theory = self._theory
        sorted_ = ((value, theory.signature.sort(value)) for value in values)
        return [f"call {theory.names[s, 'lemma']}({self.show(v)});" for v, s in sorted_ if s in theory.lemmas]

    def show(self, term: Term, level: int = 0) -> str:
        text, tightness = self._text(term)
        return text if tightness >= level else f"({text})"

    def _text(self, term: Term) -> tuple[str, int]:
        match term:
            case Var():
                return self._names.give(term, hint(term)), _ATOM
            case int():
                return str(term), _ATOM if term >= 0 else _PREFIX - 1
            case smt.Truth():
                return smt.show(term), _ATOM
            case smt.Quantified("forall", variables, body) if variables == (GHOST,):
                marker = self.show(self._theory.instance(GHOST))
                return f"(forall {self.typed(variables)} :: {{ {marker} }} {marker} ==> {self.show(body, 1)})", _ATOM
            case smt.Quantified(quantifier, variables, body):
                return f"({quantifier} {self.typed(variables)} :: {self.show(body)})", _ATOM
            case smt.Let():
                raise AssertionError("an invariant has a `let`")
            case tuple():
                return self._application(term)
            case _:
                assert_never(term)

    def _application(self, term: smt.Application) -> tuple[str, int]:
        match term:
            case ("=", inner, smt.Truth() as truth):
                return self._text(inner if truth.value else ("not", inner))
            case ("not", ("=", left, right)):
                return self._text(("!=", left, right))
            case ("not" | "-" as sign, inner):
                return ("!" if sign == "not" else "-") + self.show(inner, _ATOM), _PREFIX
            case ("ite", condition, then, otherwise):
                return f"(if {self.show(condition)} then {self.show(then)} else {self.show(otherwise)})", _ATOM
            case ("select", array, index):
                return f"{self.show(array, _ATOM)}[{self.show(index)}]", _ATOM
            case ("store", array, index, value):
                return f"{self.show(array, _ATOM)}[{self.show(index)} := {self.show(value)}]", _ATOM
            case (str(operator), first, *rest) if operator in _INFIX:
                sign, level = _INFIX[operator]
                parts = [self.show(first, level + (level <= 2)), *(self.show(part, level + 1) for part in rest)]
                return f" {sign} ".join(parts), level
            case _:
                return f"{self._function(term)}({', '.join(map(self.show, term[1:]))})", _ATOM

    def _function(self, term: smt.Application) -> str:
        theory = self._theory
        match function := term[0]:
            case smt.Tester(constructor):
                return f"is#{theory.names[constructor]}"
            case smt.Filled(sort):
                return theory.on_arrays("fill", sort)
            case "splice" | "same":
                return theory.on_arrays(function, theory.signature.sort(smt.arguments_of(term)[0]))
            case str() if function in _HELPERS or function == _INSTANCE:
                theory.helpers.add(function)
                return _HELPERS.get(function, function)
            case str():
                return theory.selectors.get(function) or theory.names[function]
            case _:
                assert_never(function)
