"""Exact integers as bit-vectors. Each has bounds and is just wide enough for them, so no operation wraps.

Bounds may rest on the conditions that lead to a value. On any other run it is some number that nothing uses.
"""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...translator.core.bits import MEANINGS
from ...translator.core.constants import DIVISIONS, MEANING
from ..smt.solver import Solver

_WIDEST = 1_024
_VALUE = re.compile(r"(#[xb][0-9a-f]+|true|false)\)")
_MIRRORED = {">": "<", ">=": "<="}
_BITWISE = {"and": "bvand", "or": "bvor", "xor": "bvxor"}


class OutOfReach(Exception):
    """The program has no formula here: it is too large, or has a number without bounds."""


class Word(NamedTuple):
    """Unsigned, unless `low` is negative."""

    text: str
    low: int
    high: int


Number = Word | int
Bound = tuple[Word, int, int]


class Condition:
    """With the bounds that follow from it where it is true, and where it is false."""

    __slots__ = ("if_false", "if_true", "text")

    def __init__(self, text: str, if_true: Sequence[Bound] = (), if_false: Sequence[Bound] = ()) -> None:
        self.text, self.if_true, self.if_false = text, if_true, if_false


Truth = Condition | bool


def bounds(number: Number) -> tuple[int, int]:
    return (number, number) if isinstance(number, int) else (number.low, number.high)


def width(low: int, high: int) -> int:
    return max(high.bit_length(), 1) if low >= 0 else max((~low).bit_length(), max(high, 0).bit_length()) + 1


def hull(*numbers: Number) -> tuple[int, int]:
    lows, highs = zip(*map(bounds, numbers), strict=True)
    return min(lows), max(highs)


def text(truth: Truth) -> str:
    return truth.text if isinstance(truth, Condition) else str(truth).lower()


class Circuit:
    """The definitions of one SMT-LIB script."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self._names: dict[str, str] = {}
        self.sums: set[Number] = set()  # the numbers that come from `+` or `-`: a hint that their bits mean little

    def named(self, term: str, sort: str) -> str:
        if term[0] == "(" and term not in self._names:
            self._names[term] = f"t{len(self.lines)}"
            self.lines.append(f"(define-fun {self._names[term]} () {sort} {term})")
        return self._names.get(term, term)

    def _declared(self, sort: str) -> str:
        self.lines.append(f"(declare-const v{len(self.lines)} {sort})")
        return f"v{len(self.lines) - 1}"

    def values(self, solver: Solver, terms: Sequence[Number | Truth]) -> list[int]:
        """After `sat`."""
        names = list({term.text: None for term in terms if not isinstance(term, int)})
        said = _VALUE.findall(solver.send(f"(get-value ({' '.join(names)}))")) if names else []
        found = {n: int(f"0{w[1:]}", 0) if w[0] == "#" else int(w == "true") for n, w in zip(names, said, strict=True)}

        def value(term: Number | Truth) -> int:
            if isinstance(term, Word) and term.low < 0 and found[term.text] >> width(term.low, term.high) - 1:
                return found[term.text] - 2 ** width(term.low, term.high)
            return int(term) if isinstance(term, int) else found[term.text]

        return list(map(value, terms))

    # Truths

    def any_truth(self) -> Truth:
        return Condition(self._declared("Bool"))

    def condition(self, term: str, if_true: Sequence[Bound] = (), if_false: Sequence[Bound] = ()) -> Condition:
        return Condition(self.named(term, "Bool"), if_true, if_false)

    def negation(self, truth: Truth) -> Truth:
        if isinstance(truth, bool):
            return not truth
        return self.condition(f"(not {truth.text})", truth.if_false, truth.if_true)

    def all(self, *truths: Truth) -> Truth:
        return self._connect("and", True, truths)

    def any(self, *truths: Truth) -> Truth:
        return self._connect("or", False, truths)

    def _connect(self, connective: str, neutral: bool, truths: Iterable[Truth]) -> Truth:
        kept = list({text(truth): truth for truth in truths if truth is not neutral}.values())
        conditions = [truth for truth in kept if isinstance(truth, Condition)]
        if len(conditions) < len(kept) or len(kept) < 2:
            return not neutral if len(conditions) < len(kept) else kept[0] if kept else neutral
        implied = [bound for each in conditions for bound in (each.if_true if neutral else each.if_false)][-8:]
        term = f"({connective} {' '.join(map(text, conditions))})"
        return self.condition(term, implied, ()) if neutral else self.condition(term, (), implied)

    def either(self, condition: Truth, then: Truth, otherwise: Truth) -> Truth:
        if isinstance(condition, bool) or then is otherwise:
            return then if condition else otherwise
        return self.condition(f"(ite {condition.text} {text(then)} {text(otherwise)})")

    # Numbers

    def any_number(self, low: int | None, high: int | None) -> Number:
        if low is None or high is None:
            raise OutOfReach
        size = width(low, high)
        least = -(2 ** (size - 1)) if low < 0 else 0
        whole = Word(self._declared(f"(_ BitVec {size})"), least, least + 2**size - 1)
        if (inside := self.within(whole, low, high)) is not True:
            self.lines.append(f"(assert {text(inside)})")
        return self.narrowed(whole, low, high)

    def word(self, term: str, low: int, high: int) -> Number:
        if width(low, high) > _WIDEST:
            raise OutOfReach
        return low if low == high else Word(self.named(term, f"(_ BitVec {width(low, high)})"), low, high)

    def bits(self, number: Number, size: int) -> str:
        """The number modulo `2 ** size`."""
        if isinstance(number, int):
            return f"(_ bv{number % 2**size} {size})"
        own = width(number.low, number.high)
        if own < size:
            return f"((_ {'sign' if number.low < 0 else 'zero'}_extend {size - own}) {number.text})"
        return number.text if own == size else f"((_ extract {size - 1} 0) {number.text})"

    def narrowed(self, number: Word, low: int, high: int) -> Number:
        """The same number, on the runs where it lies within these bounds."""
        low, high = max(low, number.low), min(high, number.high)
        return number if low > high else self._like(self.word(self.bits(number, width(low, high)), low, high), number)

    def _like(self, number: Number, *sources: Number) -> Number:
        if not self.sums.isdisjoint(sources):
            self.sums.add(number)
        return number

    def select(self, condition: Truth, then: Number, otherwise: Number) -> Number:
        if isinstance(condition, bool) or then == otherwise:
            return then if condition else otherwise
        either = self._modular(f"ite {condition.text}", (then, otherwise), *hull(then, otherwise))
        return self._like(either, then, otherwise)

    def within(self, number: Number, low: int, high: int) -> Truth:
        return self.all(self.compare("<=", low, number), self.compare("<=", number, high))

    def compare(self, operator: str, left: Number, right: Number) -> Truth:
        if operator in _MIRRORED:
            return self.compare(_MIRRORED[operator], right, left)
        if operator in ("!=", "<="):
            return self.negation(self.compare("==" if operator == "!=" else "<", right, left))
        (low, high), (least, most), both = bounds(left), bounds(right), hull(left, right)
        if left == right or high < least or most < low or (operator == "<" and most == low):
            return left == right if operator == "==" else high < least
        sides = f"{self.bits(left, width(*both))} {self.bits(right, width(*both))}"
        if operator == "==":
            return self.condition(f"(= {sides})", _of_words((left, least, most), (right, low, high)))
        below = _of_words((left, low, most - 1), (right, low + 1, most))
        above = _of_words((left, least, high), (right, least, high))
        return self.condition(f"({'bvslt' if both[0] < 0 else 'bvult'} {sides})", below, above)

    def compute(self, operator: str, *operands: Number) -> Number:
        """An arithmetic operator of the core, or a meaning on bits."""
        if all(isinstance(each, int) for each in operands):
            is_undefined = operator in DIVISIONS and operands[1] == 0
            found = 0 if is_undefined else (MEANINGS.get(operator) or MEANING[operator])(*operands)
            return self.word("", found, found)
        if operator in ("+", "-", "*"):
            corners = [MEANING[operator](one, other) for one in bounds(operands[0]) for other in bounds(operands[1])]
            name = {"+": "bvadd", "-": "bvsub", "*": "bvmul"}[operator]
            result = self._modular(name, operands, min(corners), max(corners))
            self.sums.update([result] if operator != "*" and isinstance(result, Word) else [])
            return result
        if operator in DIVISIONS:
            return self._divide(operator, *operands)
        if operator in _BITWISE:
            return self._bitwise(operator, *operands)
        if operator in ("shift_left", "shift_right"):
            return self._shift(operator, operands[0], self._positive_part(operands[1]))
        if operator == "reversed":
            return self._reversed(*operands)
        return self._count(operator, self._positive_part(operands[0]))

    def _modular(self, function: str, operands: Iterable[Number], low: int, high: int) -> Number:
        """For a function whose low bits depend only on those of its operands."""
        return self.word(f"({function} {' '.join(self.bits(each, width(low, high)) for each in operands)})", low, high)

    def _whole(self, function: str, operands: Sequence[Number], low: int, high: int) -> Number:
        """For one that needs all their bits."""
        size = width(*hull(*operands, low, high))
        term = f"({function} {' '.join(self.bits(each, size) for each in operands)})"
        return self.word(f"((_ extract {width(low, high) - 1} 0) {term})", low, high)

    def _positive_part(self, number: Number) -> Number:
        positive = self.select(self.compare("<", number, 0), 0, number)
        return self.narrowed(positive, 0, positive.high) if isinstance(positive, Word) else positive

    def _divide(self, operator: str, left: Number, right: Number) -> Number:
        (low, high), (least, most) = bounds(left), bounds(right)
        if isinstance(right, int) and right > 0 and (operator in ("div", "mod") or low >= 0):
            assert isinstance(left, Word)
            if operator in ("mod", "%") and 0 <= low <= high < right:
                return left
            if right.bit_count() == 1:
                if operator in ("div", "/"):
                    return self._shift("shift_right", left, right.bit_length() - 1)
                return self.word(self.bits(left, width(0, right - 1)), 0, right - 1)
            rest = self._whole("bvsmod" if low < 0 else "bvurem", (left, right), 0, right - 1)
            if operator in ("mod", "%"):
                return rest
            dividend = self.compute("-", left, rest) if low < 0 else left
            return self._whole("bvsdiv" if low < 0 else "bvudiv", (dividend, right), low // right, high // right)
        largest = max(-low, high) if operator == "/" else max(0, min(max(-low, high), max(-least, most) - 1))
        name = f"bv{'s' if min(low, least) < 0 else 'u'}{'div' if operator == '/' else 'rem'}"
        is_signed = low < 0 or (operator == "/" and least < 0)
        return self._whole(name, (left, right), -largest if is_signed else 0, largest)

    def _bitwise(self, operator: str, left: Number, right: Number) -> Number:
        positive = [high for low, high in (bounds(left), bounds(right)) if low >= 0]
        size = width(*hull(left, right))
        low, high = (0, 2**size - 1) if len(positive) == 2 else (-(2 ** (size - 1)), 2 ** (size - 1) - 1)
        if operator == "and" and positive:
            low, high = 0, min(positive)
        return self._modular(_BITWISE[operator], (left, right), low, high)

    def _shift(self, operator: str, number: Number, amount: Number) -> Number:
        if bounds(amount)[1] > _WIDEST:
            raise OutOfReach
        corners = [MEANINGS[operator](one, other) for one in bounds(number) for other in bounds(amount)]
        name = "bvshl" if operator == "shift_left" else "bvashr" if bounds(number)[0] < 0 else "bvlshr"
        return self._whole(name, (number, amount), min(corners), max(corners))

    def bit(self, number: Number, position: int) -> Number:
        return self.compute("mod", self.compute("shift_right", number, position), 2)

    def _reversed(self, number: Number, count: Number, done: Number) -> Number:
        if not isinstance(count, int) or count > _WIDEST:
            raise OutOfReach
        for position in range(count):
            done = self.compute("or", self.compute("shift_left", done, 1), self.bit(number, position))
        return done

    def _count(self, operator: str, number: Number) -> Number:
        bits = [self.bit(number, position) for position in range(width(*bounds(number)))]
        if operator == "ones":
            while len(bits) > 1:  # as a tree, which keeps the sums narrow
                bits = [self.compute("+", *pair) for pair in zip(bits[::2], [*bits[1::2], 0], strict=False)]
            return bits[0]
        found: Number = 0
        for position, bit in sorted(enumerate(bits), reverse=operator == "zeros_at_end"):
            found = self.select(self.compare("==", bit, 1), position + (operator == "length"), found)
        return found


def _of_words(*found: tuple[Number, int, int]) -> list[Bound]:
    return [(number, low, high) for number, low, high in found if isinstance(number, Word)]
