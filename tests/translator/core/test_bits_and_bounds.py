"""Operations on bits and floats at their edges, against values that are worked out another way."""

import math
from fractions import Fraction

import pytest
from cor2x.translator.core.bits import MEANINGS
from cor2x.translator.core.floats import FLOATS, OPEN_NAN
from cor2x.translator.functional import ir
from cor2x.translator.functional.folding import fold
from cor2x.translator.functional.passes import approximate_floats
from functional_text import parse

F32 = FLOATS[32]


def test_bits():
    for number in range(-2, 18):
        digits = f"{max(number, 0):b}".lstrip("0")
        counts = [digits.count("1"), len(digits), len(digits) - len(digits.rstrip("0"))]
        assert [MEANINGS[name](number) for name in ("ones", "length", "zeros_at_end")] == counts
    assert [MEANINGS["shift_left"](-5, n) for n in (-1, 0, 1)] == [-5, -5, -10]
    assert [MEANINGS["shift_right"](-5, n) for n in (-1, 0, 1)] == [-5, -5, -3]
    assert [MEANINGS["reversed"](-3, n, 0b10) for n in (-1, 0, 1, 4)] == [0b10, 0b10, 0b101, 0b101011]


@pytest.mark.parametrize(
    ("name", "operands", "result"),
    [
        *(("round", [x], y) for x, y in ((0.5, 1.0), (0.25, 0.0), (-2.5, -3.0), (-0.25, -0.0), (math.inf, math.inf))),
        *(("div", [x, y], z) for x, y, z in ((1.0, -0.0, -math.inf), (0.0, 0.0, math.nan), (3.0, 2.0, 1.5))),
        *(("rem", [x, y], z) for x, y, z in ((-3.0, 2.0, -1.0), (1.0, 0.0, math.nan), (math.inf, 1.0, math.nan))),
        *(("sqrt", [x], y) for x, y in ((-0.0, -0.0), (0.25, 0.5), (-1.0, math.nan))),
        ("mul_add", [1 + 2**-23, 1 - 2**-23, -1.0], -(2**-46)),
        ("mul_add", [2.0**127, 4.0, -math.inf], -math.inf),
        ("mul_add", [math.inf, 1.0, -math.inf], math.nan),
        ("mul_add", [2.0, 3.0, -6.0], 0.0),
        ("mul", [2.0**127, -2.0], -math.inf),
        ("add", [3.0, 2.0], 5.0),
        ("sub", [3.0, 2.0], 1.0),
    ],
)
def test_floats(name, operands, result):
    assert getattr(F32, name)(*map(F32.encode, operands)) == F32.encode(result)


def test_a_float_is_rounded_once():
    tie = 2**60 + 2**36
    assert [F32.decode(F32.from_int(n)) - 2**60 for n in (tie - 1, tie, tie + 1)] == [0, 0, 2**37]
    assert [F32.decode(F32.nearest(Fraction(n * 10**400))) for n in (1, -1)] == [math.inf, -math.inf]
    assert (F32.nan, F32.sign, F32.neg(OPEN_NAN), F32.neg(0), F32.abs(F32.sign)) == (0x7FC00000, 2**31, -1, 2**31, 0)


def admitted(call, x, results):
    """The results that the integers of the provers allow."""

    def value(expr, names):
        if isinstance(expr, ir.Apply):
            return fold(expr.operator, tuple(value(each, names) for each in expr.arguments))
        return names.get(expr, expr)

    main = approximate_floats(parse(f"r = f32.{call}")).functions["main"]
    guess, fact = main.body.statements
    given = ({main.parameters[0]: ir.integer(x), guess.var: ir.integer(result)} for result in results)
    return [result for result, names in zip(results, given, strict=True) if value(fact.condition, names).value]


def test_the_provers_allow_each_result_of_an_operation_and_little_more():
    one, top, sign = F32.encode(1), F32.infinity, F32.sign
    near = [-2, -1, 0, 1, one - 1, one, top, top + 1, sign - 1, sign, sign + 1, sign + one - 1, sign + one]
    near += [sign + top, sign + top + 1, 2**32 - 1, 2**32, 2**64 - 1, 2**64]
    for name, x in ((name, x) for name in ("neg", "abs") for x in (-1, 0, 1, sign - 1, sign, sign + 1)):
        assert admitted(f"{name}(x)", x, near) == [getattr(F32, name)(x)]
    assert [admitted("from_int(x)", x, near) for x in (-1, 0, 1)] == [[sign + one, sign + top], [0], [one, top]]
    assert admitted("to_int(x, -1, 1)", 0, near) == [-1, 0, 1]
    assert (admitted("sqrt(x)", 0, near), admitted("resize(x)", 0, near)) == (near[1:-3], near[1:-1])


def test_conversions():
    assert [F32.to_int(F32.encode(x), -3, 3) for x in (math.nan, -2.5, 2.5, -9, math.inf)] == [0, -2, 2, -3, 3]
    assert F32.resize(F32.encode(1.5)) == FLOATS[64].encode(1.5) and FLOATS[64].resize(1) == 0


def test_literals():
    shown = [F32.literal(F32.encode(x)) for x in (-math.inf, math.inf, math.nan, 0.1, -0.0)]
    assert shown == ["f32::NEG_INFINITY", "f32::INFINITY", "f32::NAN", "0.1", "-0.0"]
