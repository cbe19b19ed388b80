"""Operations on floats in SMT-LIB's theory. A result that it cannot express, such as that of `sin`, is any float."""

from ...translator.core.floats import FLOATS, OPEN_NAN
from ...translator.core.ir import INEXACT
from .circuit import Circuit, Number, Truth, bounds, width

_FORMATS = {32: "8 24", 64: "11 53"}
_TESTS = {"eq": "fp.eq", "lt": "fp.lt", "le": "fp.leq"}
_ROUNDINGS = {"floor": "RTN", "ceil": "RTP", "trunc": "RTZ", "round": "RNA", "round_ties_even": "RNE"}
_FUNCTIONS = {
    **{name: f"fp.{name} RNE" for name in ("add", "sub", "mul", "div", "sqrt")},
    **{name: f"fp.roundToIntegral {mode}" for name, mode in _ROUNDINGS.items()},
    "mul_add": "fp.fma RNE",
}


class Floats:
    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self._terms: dict[tuple[Number, int], str] = {}  # the float that a result's bits came from
        self.used = False

    def apply(self, operator: str, size: int, operands: list[Number]) -> Number | Truth:
        circuit, first, sign = self._circuit, operands[0], FLOATS[size].sign
        if operator not in INEXACT and all(isinstance(each, int) for each in operands):
            # Off the runs that get here, a constant may be no float at all.
            count = {"from_int": 0, "to_int": 1}.get(operator, len(operands))
            floats = [max(min(bounds(each)[0], 2**size - 1), OPEN_NAN) for each in operands[:count]]
            return getattr(FLOATS[size], operator)(*floats, *operands[count:])
        if operator in ("neg", "abs"):
            changed = circuit.compute("xor", first, sign) if operator == "neg" else circuit.compute("mod", first, sign)
            return circuit.select(circuit.compare("<", first, 0), first, changed)
        self.used = True
        if operator in _TESTS:
            return circuit.condition(f"({_TESTS[operator]} {self._floats(operands, size)})")
        if operator in _FUNCTIONS:
            return self._result(f"({_FUNCTIONS[operator]} {self._floats(operands, size)})", size)
        if operator == "resize":
            return self._result(f"((_ to_fp {_FORMATS[96 - size]}) RNE {self._floats(operands, size)})", 96 - size)
        if operator == "from_int":
            signed = circuit.bits(first, width(*bounds(first)) + 1)
            return self._result(f"((_ to_fp {_FORMATS[size]}) RNE {signed})", size)
        if operator == "to_int":
            return self._to_int(self._floats([first], size), size, bounds(operands[1])[0], bounds(operands[2])[0])
        return circuit.any_number(OPEN_NAN, 2**size - 1)

    def _floats(self, numbers: list[Number], size: int) -> str:
        return " ".join(self._terms.get((number, size)) or self._decoded(number, size) for number in numbers)

    def _decoded(self, number: Number, size: int) -> str:
        """The low bits of `OPEN_NAN` are those of a NaN."""
        return f"((_ to_fp {_FORMATS[size]}) {self._circuit.bits(number, size)})"

    def _result(self, term: str, size: int) -> Number:
        circuit = self._circuit
        name, pattern = circuit.named(term, f"(_ FloatingPoint {_FORMATS[size]})"), circuit.any_number(0, 2**size - 1)
        circuit.lines.append(f"(assert (= {self._decoded(pattern, size)} {name}))")
        number = circuit.select(circuit.condition(f"(fp.isNaN {name})"), OPEN_NAN, pattern)
        self._terms[number, size] = name
        return number

    def _to_int(self, term: str, size: int, low: int, high: int) -> Number:
        """The bounds are those of an integer type, so that `low` and `high + 1` are floats, or beyond them all."""
        circuit, format_ = self._circuit, FLOATS[size]
        least, beyond = (self._decoded(format_.from_int(bound), size) for bound in (low, high + 1))
        number = circuit.word(f"((_ fp.to_{'s' if low < 0 else 'u'}bv {width(low, high)}) RTZ {term})", low, high)
        for test, result in (
            (f"fp.leq {term} {least}", low),
            (f"fp.geq {term} {beyond}", high),
            (f"fp.isNaN {term}", 0),
        ):
            number = circuit.select(circuit.condition(f"({test})"), result, number)
        return number
