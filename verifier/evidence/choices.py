"""Whether a failure depends on a choice that the library leaves open, such as the order of a hash map."""

import random
from collections.abc import Iterator
from itertools import takewhile

from ...translator.core import ir
from ...translator.core.interpreter import Interpreter, Outcome, Status
from ...translator.core.types import Int, Type
from ...translator.diagnostics import InputError
from ...translator.limits import with_deep_stack
from .witness import Witness, witness_of

_NAN_SIGN, _NAN_PAYLOAD = "the sign of a NaN", "the payload of a NaN"
_TRIES = 12  # for each kind of choice
_FUEL = 400_000  # steps of one run


def open_choices(outcome: Outcome) -> str:
    """In words; empty if the run made none."""
    return " and ".join(_kinds(outcome))


def may_be_impossible(outcome: Outcome) -> bool:
    """The models choose the bits of a computed NaN at each look, so two looks at one NaN may disagree."""
    signs, payloads = ([each.value for each in outcome.rands if each.choice == it] for it in (_NAN_SIGN, _NAN_PAYLOAD))
    if len(signs) > 1:  # even equal ones are impossible if the NaN was negated in between
        return True
    # A look at the payload chooses 0 for the usual one, or else 1 and then the payload.
    return any(payloads) and len(payloads) > (2 if payloads[0] else 1)


def dependence(outcome: Outcome, program: ir.Program) -> str:
    """What a user must know about the choices in a counterexample; empty if it has none."""
    if not (kinds := _kinds(outcome)):
        return ""
    deciding = with_deep_stack(lambda: [kind for kind in kinds if _can_pass(outcome, program, kind)])
    if deciding:
        return (
            f"this failure depends on {' and '.join(deciding)}, which the library leaves open: "
            "the same inputs pass with another choice, and may pass in a native run"
        )
    return (
        f"this failure may depend on {open_choices(outcome)}, which the library leaves open, "
        "but the same inputs pass with none of the other choices that were tried"
    )


def _kinds(outcome: Outcome) -> list[str]:
    return list(dict.fromkeys(each.choice for each in outcome.rands if each.choice))


def _can_pass(outcome: Outcome, program: ir.Program, kind: str) -> bool:
    endings = _endings(outcome, program, kind)
    # The counterexample to a test that should panic may be a run that returns.
    passing = "failed" if next(endings) == "returned" else "returned"
    return passing in takewhile(lambda status: status != "unfinished", endings)


def _endings(outcome: Outcome, program: ir.Program, kind: str) -> Iterator[Status]:
    """Of the run itself, then of runs with the same inputs and other choices of this kind."""
    interpreter, witness, dice = Interpreter(program), witness_of(outcome, program), random.Random(0)
    made = [each for each in outcome.rands if each.choice]
    yield interpreter.run(Witness.of_json(witness), _FUEL).status
    for attempt in range(_TRIES):
        others = (attempt if attempt < 2 else _any_other(each.type, attempt, dice) for each in made)
        choices = [other if each.choice == kind else each.value for each, other in zip(made, others, strict=True)]
        try:
            yield interpreter.run(Witness.of_json({**witness, "choices": choices}), _FUEL).status
        except InputError:  # it asks for more inputs
            continue


def _any_other(type_: Type, attempt: int, dice: random.Random) -> int:
    """Every other time a small one, since the model may reject most."""
    if not isinstance(type_, Int) or type_.high is None:
        return dice.randrange(2)
    return dice.randint(0, type_.high if attempt % 2 else min(type_.high, attempt))
