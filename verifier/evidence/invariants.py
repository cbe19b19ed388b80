"""Invariants in the source's names and operators."""

from collections.abc import Iterable
from typing import assert_never

from ...backends import smt
from ...backends.clauses import Predicate, System
from ...backends.smt import Term
from ..answers import Measure, Proof
from ..proving.abstraction import Measured, with_induction
from ..smt.formulas import tidy

_INFIX = {"or": ("||", 1), "and": ("&&", 2), "=": ("==", 3), "+": ("+", 4), "-": ("-", 4), "*": ("*", 5)}
_INFIX |= {sign: (sign, 3) for sign in ("<", "<=", ">", ">=")} | {"=>": ("==>", 0), "distinct": ("!=", 3)}
_OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "distinct"}
_TIGHTEST = 6
_LONGEST = 4_000  # characters


def describe(system: System, proof: Proof) -> tuple[str, ...]:
    if proof.measures is not None:
        system = Measured(with_induction(system), proof.measures).system()
    lines: list[str] = []
    functions: dict[smt.Var | str, tuple[str, int]] = {each.name: (each.label, _TIGHTEST) for each in proof.functions}
    for lemma in proof.lemmas:
        letters = {var: (letter, _TIGHTEST) for var, letter in zip(lemma.variables, "abcdefghij", strict=False)}
        lines.append(f"by induction: {_text(lemma.statement, functions | letters)[0]}")
    for name, predicate in system.predicates.items():
        parameters, body = proof.model.get(name, ((), smt.TRUE))
        if body is smt.TRUE:
            continue
        names: dict[smt.Var | str, tuple[str, int]] = {each.name: (each.label, _TIGHTEST) for each in proof.recursions}
        names |= functions
        names |= {each.name: (f"sum{index}", _TIGHTEST) for index, each in enumerate(proof.totals)}
        names |= _labels(parameters, predicate)
        if body is smt.FALSE:
            lines.append(f"never: {predicate.meaning}")
        else:
            lines.append(f"when {predicate.meaning}: {_text(_readable(body), names)[0]}")
    for index, (_, (*parameters, end), summand) in enumerate(proof.totals):
        letters = dict(zip(parameters, "abcdefghij", strict=False)) | {end: "k"}
        call = f"sum{index}({', '.join(letters.get(var, var.name) for var in parameters)}, n)"
        text, _ = _text(tidy(summand), {var: (letter, _TIGHTEST) for var, letter in letters.items()})
        lines.append(f"{call} is the sum of `{text}` for k in 0..n")
    return tuple(lines)


def in_words(term: Term, predicate: Predicate, measures: Iterable[Measure]) -> str:
    """A term over the predicate's parameters and their measures."""
    names = _labels(predicate.parameters, predicate) | {each.name: (each.label, _TIGHTEST) for each in measures}
    return _text(term, names)[0]


def _labels(parameters: tuple[smt.Var, ...], predicate: Predicate) -> dict[smt.Var | str, tuple[str, int]]:
    labels = predicate.labels
    unique = (label if label and labels.index(label) == at else f"{label}_{at}" for at, label in enumerate(labels))
    return {symbol: (label, _TIGHTEST) for symbol, label in zip(parameters, unique, strict=True)}


def _readable(body: Term) -> Term:
    """Lemmas about all cells become implications, one for each range."""
    plain: list[Term] = []
    groups: dict[tuple[tuple[smt.Var, ...], tuple[Term, ...]], list[Term]] = {}
    for part in smt.operands("and", body):
        if isinstance(part, smt.Quantified) and part.quantifier == "forall":
            for *unless, fact in (smt.operands("or", each) for each in smt.operands("and", part.body)):
                groups.setdefault((part.variables, tuple(map(smt.negation, unless))), []).append(fact)
        else:
            plain.append(part)
    parts = smt.operands("and", tidy(smt.conjunction(plain)))
    for (variables, guards), facts in groups.items():
        fact = tidy(smt.conjunction(facts))
        parts.append(
            smt.Quantified("forall", variables, ("=>", smt.conjunction(map(tidy, guards)), fact) if guards else fact)
        )
    return smt.conjunction(parts)


def _text(term: Term, names: dict[smt.Var | str, tuple[str, int]]) -> tuple[str, int]:
    """The term, and how tightly its outermost operator binds."""

    def operand(part: Term, level: int) -> str:
        text, tightness = _text(part, names)
        text = text if len(text) <= _LONGEST else f"{text[:_LONGEST]}…"
        return text if tightness >= level else f"({text})"

    match term:
        case smt.Var(name=name) | (str(name),):
            return names.get(term if isinstance(term, smt.Var) else name) or (name.split("/")[-1], _TIGHTEST)
        case int():
            return str(term), _TIGHTEST
        case smt.Truth():
            return smt.show(term), _TIGHTEST
        case smt.Let(bindings, body):
            return _text(body, names | {name: _text(value, names) for name, value in bindings})
        case smt.Quantified(quantifier, variables, body):
            return f"{quantifier} {', '.join(operand(var, 0) for var in variables)}: {operand(body, 0)}", 0
        case ("not", (str(sign), left, right)) if sign in _OPPOSITE:
            return _text((_OPPOSITE[sign], left, right), names)
        case ("not" | "-" as sign, inner):
            return ("!" if sign == "not" else "-") + operand(inner, _TIGHTEST), _TIGHTEST
        case ("select", array, index):
            return f"{operand(array, _TIGHTEST)}[{operand(index, 0)}]", _TIGHTEST
        case ("*", -1, inner):
            return _text(("-", inner), names)
        case ("ite", condition, then, otherwise):
            return f"if {operand(condition, 0)} {{ {operand(then, 0)} }} else {{ {operand(otherwise, 0)} }}", 0
        case (str(operator), first, *rest) if operator in _INFIX:
            sign, level = _INFIX[operator]
            parts = [operand(first, level + (level == 3)), *(operand(part, level + 1) for part in rest)]
            return f" {sign} ".join(parts).replace("+ -", "- "), level
        case tuple():
            arguments = ", ".join(operand(part, 0) for part in term[1:])
            return f"{_function(term[0], names)}({arguments})", _TIGHTEST
        case _:
            assert_never(term)


def _function(function: smt.Function, names: dict[smt.Var | str, tuple[str, int]]) -> str:
    match function:
        case str():
            return _text((function,), names)[0]
        case smt.Tester(constructor):
            return f"is_{constructor.split('/')[-1]}"
        case smt.Filled():
            return "all"
        case _:
            assert_never(function)
