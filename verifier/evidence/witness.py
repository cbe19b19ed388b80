"""The witness: the inputs of one run, as JSON. It names no position, so it still fits after a repair."""

import json
from collections.abc import Sequence
from typing import Any, NoReturn, assert_never

from ...translator.core import ir
from ...translator.core.inputs import Inputs
from ...translator.core.interpreter import Outcome
from ...translator.core.types import (
    Adt,
    Adts,
    Bool,
    Box,
    Int,
    MutRef,
    Seq,
    SharedRef,
    Tuple,
    Type,
    TypeFacts,
    float_width,
)
from ...translator.core.values import Data, Value, float_as_json, float_from_json, in_range, pointee
from ...translator.diagnostics import InputError, Span
from ...translator.limits import with_deep_stack
from ...translator.source import read_text

FORMAT, ENDLESS_FORMAT = 1, 2  # only an endless run needs the second, which earlier releases cannot replay
_BOOLS = ("true", "false")
_WORDS = "the command line"


def witness_of(outcome: Outcome, program: ir.Program) -> dict[str, object]:
    choices = [each.value for each in outcome.rands if each.choice]
    return with_deep_stack(
        lambda: {
            "format": ENDLESS_FORMAT if outcome.endless else FORMAT,
            "entry": program.entry,
            "arguments": {each.name: _encode(each.value, each.type, program.adts) for each in outcome.arguments},
            "rand": [_encode(each.value, each.type, program.adts) for each in outcome.rands if not each.choice],
            **({"choices": choices} if choices else {}),
            **({"overflow": True} if program.overflow else {}),
            **({"endless": dict(zip(("without", "repeat"), outcome.endless, strict=True))} if outcome.endless else {}),
        }
    )


def witness_text(witness: dict[str, object]) -> str:
    """One field a line."""
    fields = with_deep_stack(lambda: [f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in witness.items()])
    return "{\n" + ",\n".join(fields) + "\n}\n"


def _encode(value: Value, type_: Type, adts: Adts) -> object:
    match value, pointee(type_):
        case Data(index, fields), Adt(name):
            variant = adts[name][index]
            parts = [_encode(part, inner, adts) for part, inner in zip(fields, variant.fields, strict=True)]
            if variant.field_names:
                return {variant.name: dict(zip(variant.field_names, parts, strict=True))}
            return {variant.name: parts} if parts else variant.name
        case int(), Int() as number if width := float_width(number):
            return float_as_json(value, width)
        case tuple(), Tuple(items):
            return [_encode(part, inner, adts) for part, inner in zip(value, items, strict=True)]
        case tuple(), Seq(element, _, text):
            parts = [_encode(part, element, adts) for part in value]
            return "".join(chr(char) for char in parts if isinstance(char, int)) if text else parts
    return value


def parse_json(text: str, file: str) -> Any:
    try:
        return with_deep_stack(lambda: json.loads(text))
    except json.JSONDecodeError as error:
        problem = f"{error.msg} at line {error.lineno}, column {error.colno}"
    except (ValueError, RecursionError):
        problem = "a number is too long, or a value is nested too deeply"
    raise InputError("U0201", f"this is not JSON: {problem}").locate(file)


def _of_word(word: str, type_: Type) -> Any:
    target = pointee(type_)
    if isinstance(target, Seq) and target.text and not (len(word) > 1 and word[0] == word[-1] == '"'):
        return word
    return word if word.isidentifier() and word not in _BOOLS else parse_json(word, _WORDS)


def read_witness(path: str) -> "Witness":
    try:
        data = parse_json(read_text(path), path)
    except InputError as error:
        if error.code == "S0106":
            error.help = "check that this is a witness that `cor verify` saved"
        raise
    if not isinstance(data, dict) or type(data.get("format")) is not int:
        raise InputError("U0201", "this is not a witness: it has no `format` number").locate(path)
    if data["format"] not in (FORMAT, ENDLESS_FORMAT):
        message = (
            f"this witness has format {data['format']}, and this release reads formats {FORMAT} and {ENDLESS_FORMAT}"
        )
        raise InputError("U0201", message, help="upgrade cor2x").locate(path)
    for key, kind, noun in (("entry", str, "a string"), ("arguments", dict, "an object"), ("rand", list, "a list")):
        if not isinstance(data.get(key), kind):
            raise InputError("U0201", f"this is not a witness: `{key}` must be {noun}").locate(path)
    if not isinstance(data.get("choices", []), list):
        raise InputError("U0201", "this is not a witness: `choices` must be a list").locate(path)
    match data.get("endless"):
        case None:
            pass
        case {"without": str(), "repeat": int(repeat)} if 0 <= repeat <= len(data["rand"]):
            pass
        case _:
            message = "this is not a witness: `endless` must have a name `without`, and a count `repeat` within `rand`"
            raise InputError("U0201", message).locate(path)
    return Witness.of_json(data, path)


class Witness:
    """The inputs of a heap run. Each is held against its type as the run asks for it."""

    def __init__(
        self,
        file: str,
        entry: str | None,
        arguments: dict[str, Any],
        rands: list[Any],
        overflow: bool = False,
        choices: Sequence[Any] = (),
    ) -> None:
        self.file, self.entry, self.overflow = file, entry, overflow
        self.endless: tuple[str, int] | None = None  # as in `Outcome`
        self._more: Inputs | None = None
        self._arguments, self._rands = arguments, rands
        self._used = 0
        self._choices = iter(choices)

    @classmethod
    def of_json(cls, data: dict[str, Any], file: str = "") -> "Witness":
        overflow, choices = data.get("overflow") is True, data.get("choices", ())
        witness = cls(file, data["entry"], data["arguments"], data["rand"], overflow, choices)
        if endless := data.get("endless"):
            witness.endless = endless["without"], endless["repeat"]
        return witness

    @classmethod
    def of_arguments(cls, words: list[str], program: ir.Program, rands: Inputs) -> "Witness":
        """Arguments from the command line, in order. A bare word is a variant's name, and a string needs no quotes."""
        entry = program.functions[program.entry]
        names = entry.parameter_names()
        values = [_of_word(word, local.type) for word, local in zip(words, entry.locals[: entry.arity], strict=False)]
        witness = cls(_WORDS, program.entry, dict(zip(names, values, strict=False)), [])
        if len(names) != len(words):
            witness._misfit("arguments", f"`{program.entry}` takes {len(names)}, not {len(words)}")
        witness._more = rands
        return witness

    @property
    def unused(self) -> int:
        return len(self._rands) - self._used

    def require_arguments(self, program: ir.Program) -> None:
        names = program.functions[program.entry].parameter_names()
        if sorted(names) != sorted(self._arguments):
            takes = ", ".join(names) or "no arguments"
            self._misfit("arguments", f"`{program.entry}` takes {takes}, not {', '.join(self._arguments) or 'none'}")

    def argument(self, name: str, type_: Type, facts: TypeFacts) -> Value:
        return self._decode(self._arguments[name], type_, facts.adts, f"arguments.{name}")

    def rand(self, span: Span, type_: Type, facts: TypeFacts) -> Value:
        if self._more:
            return self._more.rand(span, type_, facts)
        if self.endless and not self.unused:
            self._used -= self.endless[1]
        where, line = f"rand[{self._used}]", span.line_position()
        if not self.unused:
            self._misfit(where, f"the run has not failed so far, and asks for one more value at {line}")
        self._used += 1
        return self._decode(self._rands[self._used - 1], type_, facts.adts, f"{where} (for {line})")

    def choice(self, type_: Type, facts: TypeFacts) -> Value:
        """A repaired program may leave the library other choices, and any will do for those."""
        chosen = next(self._choices, 0)
        if not isinstance(chosen, int):
            self._misfit("choices", f"expected a number, found {json.dumps(chosen)[:60]}")
        if isinstance(type_, Int):
            return int(chosen) if in_range(chosen, type_) else type_.low or 0
        return self._decode(bool(chosen), type_, facts.adts, "choices")

    def _misfit(self, where: str, problem: str) -> NoReturn:
        where = where if len(where) <= 200 else f"{where[:100]}…{where[-100:]}"
        raise InputError("U0202", f"the inputs do not fit the program at {where}: {problem}").locate(self.file)

    def _decode(self, data: Any, type_: Type, adts: Adts, where: str) -> Value:
        match type_:
            case Box(target) | MutRef(target) | SharedRef(target):
                return self._decode(data, target, adts, where)
            case Bool():
                if isinstance(data, bool):
                    return data
                wanted = "true or false"
            case Int() if width := float_width(type_):
                if (bits := float_from_json(data, width)) is not None:
                    return bits
                wanted = f"a value of type {type_.name}"
            case Int():
                if type(data) is int and in_range(data, type_):
                    return data
                wanted = f"a value of type {type_.name}"
            case Tuple(items):
                return self._decode_all(data, items, adts, where)
            case Seq(element, length, text):
                parts = list(map(ord, data)) if text and isinstance(data, str) else data
                if isinstance(parts, list) and length in (None, len(parts)):
                    return self._decode_all(parts, (element,) * len(parts), adts, where)
                wanted = ("a string" if text else "a list") + ("" if length is None else f" of length {length}")
            case Adt():
                name, parts = next(iter(data.items())) if isinstance(data, dict) and len(data) == 1 else (data, [])
                for index, variant in enumerate(adts[type_.name]):
                    if variant.name == name:
                        if isinstance(parts, dict) and sorted(parts) == sorted(variant.field_names):
                            parts = [parts[field] for field in variant.field_names]
                        return Data(index, self._decode_all(parts, variant.fields, adts, f"{where[-400:]}.{name}"))
                wanted = f"one of {', '.join(variant.name for variant in adts[type_.name])}"
            case _:
                assert_never(type_)
        self._misfit(where, f"expected {wanted}, found {json.dumps(data)[:60]}")

    def _decode_all(self, data: Any, types: tuple[Type, ...], adts: Adts, where: str) -> tuple[Value, ...]:
        if not isinstance(data, list) or len(data) != len(types):
            self._misfit(where, f"expected {len(types)} fields, found {json.dumps(data)[:60]}")
        parts = enumerate(zip(data, types, strict=True))
        return tuple([self._decode(part, type_, adts, f"{where}[{index}]") for index, (part, type_) in parts])
