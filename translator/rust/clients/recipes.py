"""Programs that draw inputs and call a crate, as trees, and their text as Rust."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import assert_never

from ...records import record
from ..read.types import Ty

HOLE = "\1"  # in a template, for each part in turn
HOME = "\0"  # for the path to the crate's root
UNNAMED = "\2", "\3"  # around a type that only the crate itself can name
OWNER = "\4", "\5"  # around the text that belongs to a key, whose number comes first
DRAWN, ANSWER = "drawn", "answer"  # the variables that take inputs, by which a run's inputs are told apart


class Variable:
    """Each is a different one. It gets its name when it is written."""

    def __init__(self, hint: str) -> None:
        self.hint = hint


@record
class Drawn:
    """An arbitrary value. With a name, it is a parameter of the entry."""

    type: Ty
    spelled: str
    name: str = ""
    lasting: bool = False  # its references must outlive every variable


@record
class Form:
    template: str
    parts: tuple[Recipe, ...] = ()
    key: Hashable = None  # what to do without, if rustc rejects this
    outside: str = ""  # the template for another crate, where it differs
    needs: str = ""  # an item that has to be declared


@record
class Lent:
    """A reference to a new value, or to the `view` of it."""

    value: Recipe
    mutable: bool
    view: str = ""
    lasting: bool = False


@record
class Answering:
    """A function whose results are arbitrary."""

    name: str
    parameters: tuple[str, ...]
    result: Drawn


@record
class Choice:
    options: tuple[Recipe, ...]


@record
class Made:
    """A call of the maker with this name."""

    name: str


@record
class Bind:
    """A run in which the value does not fit the pattern is left aside. Without a pattern, a plain `let`."""

    variables: tuple[Variable, ...]
    value: Recipe
    rest: Recipe
    pattern: str = ""
    spelled: str = ""  # the type of a plain `let`
    is_scoped: bool = False  # the variable must be dropped after the rest, which is a `()`


@record
class Then:
    """With `repeated`, the first part runs any number of times."""

    first: Recipe
    rest: Recipe
    repeated: bool = False


Recipe = Variable | Drawn | Form | Lent | Answering | Choice | Made | Bind | Then
NOTHING = Form("()")


def choice(options: list[Recipe]) -> Recipe:
    return options[0] if len(options) == 1 else Choice(tuple(options))


def filled(template: str, parts: list[str]) -> str:
    pieces = template.split(HOLE)
    return "".join(piece + part for piece, part in zip(pieces, [*parts, ""], strict=True))


def children(recipe: Recipe) -> tuple[Recipe, ...]:
    match recipe:
        case Variable() | Drawn() | Answering() | Made():
            return ()
        case Form(_, parts) | Choice(parts):
            return parts
        case Lent(value):
            return (value,)
        case Bind(_, first, rest) | Then(first, rest):
            return first, rest
        case _:
            assert_never(recipe)


def walk(recipe: Recipe) -> Iterator[Recipe]:
    yield recipe
    for child in children(recipe):
        yield from walk(child)


class Writer:
    """Writes the module that is added to the crate."""

    def __init__(self) -> None:
        self.keys: list[Hashable] = []
        self.items: dict[str, None] = {}
        self._names: dict[Variable, str] = {}

    def owned(self, key: Hashable, text: str) -> str:
        self.keys.append(key)
        return f"{OWNER[0]}{len(self.keys) - 1} {text}{OWNER[1]}"

    def body(self, recipe: Recipe) -> str:
        self._names = {}
        return self._text(recipe)

    def _text(self, recipe: Recipe) -> str:
        match recipe:
            case Variable():
                return self._names[recipe]
            case Drawn(_, spelled, name):
                return name or _draw(spelled)
            case Form(template, parts, key, _, needs):
                self.items[needs] = None
                text = filled(template, [self._text(part) for part in parts])
                return text if key is None else self.owned(key, text)
            case Lent(Answering() as value, mutable):  # MIR's text for a `leak` of a bare function is not read
                return f"(&{'mut ' * mutable}std::boxed::Box::leak(std::boxed::Box::new(({self._text(value)},))).0)"
            case Lent(value, mutable, view):
                return f"(&{'mut ' * mutable}(*std::boxed::Box::leak(std::boxed::Box::new({self._text(value)}))){view})"
            case Answering(name, parameters, result):
                listed = ", ".join(f"_: {parameter}" for parameter in parameters)
                self.items[f"fn {name}({listed}) -> {result.spelled} {{ {_draw(result.spelled, name)} }}"] = None
                return f"({name} as fn({', '.join(parameters)}) -> {result.spelled})"
            case Choice(()):
                return "stop()"
            case Choice(options):
                enum = f"Of{len(options)}"
                self.items[f"enum {enum} {{ {', '.join(f'Way{index}' for index in range(len(options)))} }}"] = None
                arms = (f"{enum}::Way{index} => {self._text(one)},\n" for index, one in enumerate(options))
                return f"(match ({_draw(enum)}) {{\n{''.join(arms)}}})"
            case Made(name):
                return f"{name}(&())"
            case Bind(variables, value, rest, pattern, spelled):
                source = self._text(value)
                for variable in variables:
                    self._names[variable] = f"{variable.hint}_{len(self._names)}"
                names = [self._names[variable] for variable in variables]
                if pattern:
                    return f"({{ let {filled(pattern, names)} = ({source}) else {{ stop() }}; {self._text(rest)} }})"
                return f"({{ let mut {names[0]}{spelled and f': {spelled}'} = {source}; {self._text(rest)} }})"
            case Then(first, rest, repeated):
                head = f"while ({_draw('bool')}) " * repeated
                return f"({{ {head}{{ let _ = {self._text(first)}; }} {self._text(rest)} }})"
            case _:
                assert_never(recipe)


def _draw(spelled: str, name: str = DRAWN) -> str:
    return f"({{ let {name}: {spelled} = input(); {name} }})"
