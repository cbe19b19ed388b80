"""Each operation on words at the ends of small ranges, where a bound that is off by one changes a width."""

import itertools

import pytest
from cor2x.translator.core.bits import MEANINGS
from cor2x.translator.core.constants import MEANING
from cor2x.translator.core.floats import FLOATS, OPEN_NAN
from cor2x.verifier.smt.solver import Solver
from cor2x.verifier.words.circuit import Circuit, Word, bounds, text, width
from cor2x.verifier.words.floats import Floats

RANGES = [(0, 1), (0, 7), (1, 8), (-4, 3), (-5, -1), (-1, 4)]
COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")


def pinned(circuit, value, low, high):
    """Only the solver knows its value."""
    size = width(low, high)
    return Word(circuit.named(f"(bvor (_ bv{value % 2**size} {size}) (_ bv0 {size}))", f"(_ BitVec {size})"), low, high)


def numbers(circuit):
    words = [(pinned(circuit, value, *ends), value) for ends in RANGES for value in ends]
    return [*words, (pinned(circuit, 0, -4, 3), 0), *((value, value) for value in (-2, 0, 1, 3, 4))]


def hold(circuit, cases):
    """Each case is a result, the value that it must have, and what to show if it has not."""
    for result, wanted, shown in cases:
        assert not isinstance(result, Word) or result.low <= wanted <= result.high, shown
    with Solver(60) as solver:
        assert solver.send("\n".join([*circuit.lines, "(check-sat)"])) == "sat"
        found = circuit.values(solver, [result for result, _, _ in cases])
    assert [shown for (_, wanted, shown), value in zip(cases, found, strict=True) if value != wanted] == []


@pytest.mark.parametrize("operator", ["+", "-", "*", "/", "%", "div", "mod", *MEANINGS])
def test_arithmetic(operator):
    circuit, cases = Circuit(), []
    arity = 1 if operator in ("ones", "length", "zeros_at_end") else 2
    for pairs in itertools.product(numbers(circuit), repeat=arity):
        words, values = zip(*((*pairs, (1, 1)) if operator == "reversed" else pairs), strict=True)
        needs_constant = operator in ("div", "mod", "reversed")
        if (needs_constant and (isinstance(words[1], Word) or values[1] <= 0)) or (operator in "/%" and not values[1]):
            continue
        cases.append((circuit.compute(operator, *words), (MEANINGS | MEANING)[operator](*values), pairs))
    hold(circuit, cases)


@pytest.mark.parametrize("operator", COMPARISONS)
def test_a_comparison_and_the_bounds_that_it_gives(operator):
    circuit, cases = Circuit(), []
    for (left, x), (right, y) in itertools.product(numbers(circuit), repeat=2):
        truth, wanted = circuit.compare(operator, left, right), MEANING[operator](x, y)
        cases += [
            (truth, wanted, (left, right)),
            (circuit.select(truth, left, right), x if wanted else y, (left, right)),
        ]
        for word, low, high in () if isinstance(truth, bool) else truth.if_true if wanted else truth.if_false:
            cases.append((circuit.narrowed(word, low, high), x if word == left else y, (left, right, low, high)))
    hold(circuit, cases)


def test_connectives_and_the_bounds_that_they_give():
    circuit, cases = Circuit(), []
    word = pinned(circuit, 3, 0, 7)
    truths = [(True, True), (False, False), *((circuit.compare("<", word, bound), bound > 3) for bound in (2, 3, 4, 5))]
    for (a, x), (b, y), (c, z) in itertools.product(truths, repeat=3):
        for truth, wanted in (
            (circuit.all(a, b, circuit.negation(c)), x and y and not z),
            (circuit.any(a, b, c), x or y or z),
            (circuit.either(a, b, c), y if x else z),
        ):
            cases.append((truth, wanted, text(truth)))
            for _, low, high in () if isinstance(truth, bool) else truth.if_true if wanted else truth.if_false:
                assert low <= 3 <= high
    hold(circuit, cases)


@pytest.mark.parametrize(("low", "high"), [*RANGES, (2, 2)])
def test_an_input_has_each_value_of_its_range_and_no_other(low, high):
    circuit = Circuit()
    number = circuit.any_number(low, high)
    assert bounds(number) == (low, high)
    with Solver(60) as solver:
        solver.send("\n".join(circuit.lines))
        tests = (f"(= {circuit.bits(number, 8)} {circuit.bits(value, 8)})" for value in range(-9, 17))
        found = [solver.send(f"(push)(assert {test})(check-sat)(pop)") == "sat" for test in tests]
    assert found == [low <= value <= high for value in range(-9, 17)]


@pytest.mark.parametrize("size", FLOATS)
def test_floats_at_their_edges_as_words_and_as_constants(size):
    circuit, format_, cases = Circuit(), FLOATS[size], []
    floats = Floats(circuit)
    near = (-129, -128.5, -128, -127.5, -1, -0.5, 126.5, 127, 127.5, 128, 254.5, 255.5, 256, 256.5)
    for value in (OPEN_NAN, *format_.edges(), *map(format_.encode, near)):
        for number in (value, pinned(circuit, value, OPEN_NAN, 2**size - 1)):
            for operator, *rest in (("neg",), ("abs",), ("lt", 0), ("to_int", 0, 255), ("to_int", -128, 127)):
                wanted = getattr(format_, operator)(value, *rest)
                cases.append((floats.apply(operator, size, [number, *rest]), wanted, (operator, value, *rest)))
    for value in (-5, 0, 7, 2**70):
        for number in (value, pinned(circuit, value, min(value, 0), max(value, 1))):
            cases.append((floats.apply("from_int", size, [number]), format_.from_int(value), value))
    hold(circuit, cases)


@pytest.mark.parametrize("operator", ["+", "-", "*", "and", "or", "xor", "shift_left", "shift_right"])
@pytest.mark.parametrize("ends", [(0, 7), (-4, 3)])
def test_a_result_is_no_wider_than_its_values(operator, ends):
    """Each bit more costs the solver time, and they add up along a run."""
    circuit, other = Circuit(), (0, 3) if "shift" in operator else ends
    pairs = itertools.product(*(range(low, high + 1) for low, high in (ends, other)))
    values = list(itertools.starmap((MEANINGS | MEANING)[operator], pairs))
    result = circuit.compute(operator, circuit.any_number(*ends), circuit.any_number(*other))
    assert bounds(result) == (min(values), max(values))
