"""One run of a recipe as plain statements: the calls that it made, with the values that it drew."""

import re
from collections.abc import Mapping, Sequence
from typing import assert_never

from ...core.interpreter import Outcome
from ...core.values import Data, Value, quoted
from ..lower.inputs import FORMATTER
from ..read import types
from .literals import Literals
from .planner import Maker
from .recipes import (
    ANSWER,
    DRAWN,
    HOLE,
    HOME,
    Answering,
    Bind,
    Choice,
    Drawn,
    Form,
    Lent,
    Made,
    Recipe,
    Then,
    Variable,
    filled,
)
from .spelling import Unavailable, outside
from .surface import Surface

_FORMATS = {"Display": "", "Debug": "?", "Binary": "b", "Octal": "o", "LowerHex": "x", "UpperHex": "X"}
_FORMATTING = re.compile(rf"<(.*) as std::fmt::({'|'.join(_FORMATS)})>::fmt\({HOLE}, {HOLE}\)")
_WITH_DEFAULT = ("std::vec::Vec", "std::string::String", "std::option::Option")
_DIFFERS = "writer_differs"  # see `Sink` in `models/fmt.rs`
_SINK = (
    "struct Sink(i128);",
    "impl std::fmt::Write for Sink {",
    "    fn write_str(&mut self, text: &str) -> std::fmt::Result {",
    "        self.0 -= text.len() as i128;",
    "        if self.0 < 0 { Err(std::fmt::Error) } else { Ok(()) }",
    "    }",
    "}",
)
_FICKLE_SINK = (
    "struct Sink(i128, Vec<bool>);",
    "impl std::fmt::Write for Sink {",
    "    fn write_str(&mut self, text: &str) -> std::fmt::Result {",
    "        let is_open = self.0 < 0 || (self.0 == 0 && text.is_empty());",
    "        self.0 -= text.len() as i128;",
    "        if (self.0 < 0) == (is_open && self.1.pop() == Some(true)) { return Ok(()) }",
    "        self.0 = -1;",
    "        Err(std::fmt::Error)",
    "    }",
    "}",
)
_SHOWN = (
    "struct Shown<F>(std::cell::Cell<Option<F>>);",
    "impl<F: FnOnce(&mut std::fmt::Formatter)> std::fmt::Display for Shown<F> {",
    "    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {",
    "        Ok(self.0.take().unwrap()(f))",
    "    }",
    "}",
)


class Replay:
    """`home` is the path to the crate's root."""

    def __init__(self, surface: Surface, makers: Mapping[str, Maker], outcome: Outcome, home: str) -> None:
        self._makers, self._home = makers, home
        drawn = [one for one in outcome.rands if not one.choice]
        self._differences = [bool(one.value) for one in drawn if one.name == _DIFFERS]
        if any(one.name not in (DRAWN, _DIFFERS) and not one.name.startswith(f"{ANSWER}_") for one in drawn):
            raise Unavailable("the run has inputs that are no arguments")
        self._answers, self._drawn = drawn, iter([one for one in drawn if one.name == DRAWN])
        self._arguments = iter(outcome.arguments)
        self._literals = Literals(surface, self._placed, self._lend)
        self._names: dict[Variable, str] = {}
        self._taken: dict[str, bool] = {"f": False}  # whether each variable can be declared `mut`
        self._statements: list[str] = []
        self._is_kept = self._is_lasting = False  # the present expression's references must outlive its statement
        self._formatter: Value | None = None
        self._functions: dict[str, str] = {}
        self.items: dict[str, None] = {}  # that the statements need
        self.remarks: dict[str, None] = {}  # for a reader who is not shown those

    def statements(self, recipe: Recipe) -> list[str]:
        while isinstance(recipe, Then):
            self._text(Then(recipe.first, Form(""), recipe.repeated))
            recipe = recipe.rest
        assert isinstance(recipe, Form)
        parts = [self._text(part) for part in recipe.parts]
        call = self._form(recipe, parts)
        if self._formatter is not None:
            call = self._formatted(self._formatter, recipe.template, parts, call)
        lines = [*self._statements, f"{call};"]
        return list(filter(None, (_tidied(line, lines[index + 1 :]) for index, line in enumerate(lines))))

    def _placed(self, template: str) -> str:
        return template.replace(HOME, self._home)

    def _form(self, form: Form, parts: list[str]) -> str:
        self.items.update({form.needs: None} if form.needs else {})
        text = filled(self._placed(outside(form.outside or form.template)), parts)
        return re.sub(r"^\((?:&mut |&)?(\w+)\)\.", r"\1.", re.sub(r"^&\*&mut ", "&", text))

    def _fresh(self, hint: str, mutable: bool) -> str:
        name = next(
            one
            for count in range(1, len(self._taken) + 2)
            if (one := hint + f"_{count}" * (count > 1)) not in self._taken
        )
        self._taken[name] = mutable
        return name

    def _let(self, hint: str, text: str, spelled: str = "") -> str:
        """The name of a variable that holds the value, and may be changed."""
        if text in self._taken and not spelled:
            self._statements += [f"let mut {text} = {text};"] * (not self._taken[text])
            self._taken[text] = True
            return text
        name = self._fresh(hint, True)
        self._statements.append(f"let mut {name}{spelled and f': {self._placed(outside(spelled))}'} = {text};")
        return name

    def _lend(self, text: str, mutable: bool, is_constant: bool = False) -> str:
        if self._is_lasting and not is_constant:
            text = f"(*Box::leak(Box::new({text})))"
        elif text in self._taken or (self._is_kept and not is_constant):
            text = self._let("value", text)
        return f"&{'mut ' * mutable}{text}"

    def _next(self) -> Value:
        return next(self._drawn).value

    def _text(self, recipe: Recipe) -> str:
        match recipe:
            case Variable():
                return self._names[recipe]
            case Drawn(type_, _, name):
                value, self._is_lasting = next(self._arguments).value if name else self._next(), recipe.lasting
                if type_ is not FORMATTER:
                    return self._literals.of(value, type_)
                if self._formatter is not None:
                    raise Unavailable("it takes two formatters")
                self._formatter = value
                return "f"
            case Form(_, parts):
                return self._form(recipe, [self._text(part) for part in parts])
            case Lent(value, mutable, view, lasting):
                text = self._pointer(value) if isinstance(value, Answering) else self._text(value)
                self._is_lasting = lasting
                return (
                    self._lend(text, mutable, isinstance(value, Drawn) and not mutable and types.is_scalar(value.type))
                    + view
                )
            case Answering():
                return self._pointer(recipe) if self._is_kept else self._closure(recipe)
            case Choice(options):
                picked = self._next()
                assert isinstance(picked, Data)
                return self._text(options[picked.variant])
            case Made(name):
                outer, self._names = self._names, {}
                text, self._names = self._text(self._makers[name].body), outer
                return text
            case Bind(variables, value, rest, pattern, spelled, is_scoped):
                was_kept, self._is_kept = self._is_kept, True
                text, self._is_kept = self._text(value), was_kept
                self._statements += ["{"] * is_scoped
                names = (
                    [self._fresh(one.hint, False) for one in variables]
                    if pattern
                    else [self._let(variables[0].hint, text, spelled)]
                )
                self._names.update(zip(variables, names, strict=True))
                if pattern:
                    text = f"({text})" if text.endswith("}") else text
                    self._statements.append(
                        f"let {filled(self._placed(outside(pattern)), names)} = {text} else {{ return }};"
                    )
                text = self._text(rest)
                self._statements += ["}"] * is_scoped
                return text
            case Then(first, rest, repeated):
                was_kept, self._is_kept = self._is_kept, False
                while not repeated or self._next():
                    text = self._text(first)
                    self._statements += [f"{text};"] * (text != "()")
                    if not repeated:
                        break
                self._is_kept = was_kept
                return self._text(rest)
            case _:
                assert_never(recipe)

    def _pointer(self, function: Answering) -> str:
        """Where nothing makes the compiler coerce the closure."""
        parameters, result = self._placed(outside(", ".join(function.parameters))), outside(function.result.spelled)
        result = self._placed(result).replace("&", "&'static ")
        return f"(({self._closure(function)}) as fn({parameters}) -> {result})"

    def _closure(self, function: Answering) -> str:
        self._is_lasting = True
        given = [
            self._literals.of(one.value, function.result.type) for one in self._answers if one.name == function.name
        ]
        head = f"|{', '.join(f'_: {self._placed(outside(one))}' for one in function.parameters)}|"
        result = self._placed(outside(function.result.spelled))
        if not given:  # a native run may still call it, as for a panic's message
            has_default = types.is_word(function.result.type) or function.result.type.name in _WITH_DEFAULT
            return f"{head} {'Default::default()' if has_default else 'loop {}'}"
        if len(set(given)) == 1:
            return f"{head} {given[0]}"
        name = self._functions.setdefault(
            function.name, ANSWER + f"_{len(self._functions) + 1}" * bool(self._functions)
        )
        arms = "".join(f"{index} => {one}, " for index, one in enumerate(given[:-1]))
        counter = "static CALLS: std::sync::atomic::AtomicUsize = std::sync::atomic::AtomicUsize::new(0);"
        turn = "CALLS.fetch_add(1, std::sync::atomic::Ordering::Relaxed)"
        result = result.replace("&", "&'static ")
        self.items[f"fn {name}() -> {result} {{\n    {counter}\n    match {turn} {{ {arms}_ => {given[-1]} }}\n}}"] = (
            None
        )
        self.remarks[f"// {name}() returns {', then '.join(given)}"] = None
        return f"{head} {name}()"

    def _formatted(self, options: Value, template: str, parts: Sequence[str], call: str) -> str:
        """Only a format string can make a formatter."""
        assert isinstance(options, tuple)
        fill, sign, alternate, zeros, width, precision, room = (
            (one.fields[0] if one.fields else None) if isinstance(one, Data) else one for one in options
        )
        spec = ""
        if isinstance(fill, tuple) and isinstance(fill[0], int) and isinstance(fill[1], Data):
            spec = chr(fill[0]) + "<^>"[fill[1].variant]
        spec += (
            {None: "", True: "+", False: "-"}[None if sign is None else bool(sign)]
            + "#" * bool(alternate)
            + "0" * bool(zeros)
        )
        spec += ("" if width is None else f"{width or 'w$'}") + ("" if precision is None else f".{precision}")
        trait = _FORMATTING.fullmatch(template) if room is None else None
        spec += _FORMATS[trait[2]] if trait else ""
        text, named = quoted(list(map(ord, f"{{{spec and ':'}{spec}}}")), '"'), ", w = 0" * (width == 0)
        if trait:
            # A literal does not tell which of a generic type's impls is meant.
            is_evident = "<" not in trait[1] or parts[0][1:] in self._taken
            typed = (
                parts[0] if is_evident else f"std::convert::identity::<&{self._placed(outside(trait[1]))}>({parts[0]})"
            )
            return f"format!({text}, {typed}{named})"
        is_fickle, fields = any(self._differences), "i128::MAX" if room is None else str(room)
        fields += f", vec!{self._differences[::-1]}".lower() * is_fickle
        self.items["\n".join((*(_FICKLE_SINK if is_fickle else _SINK), *_SHOWN))] = None
        shown = f"Shown(Some(|f: &mut std::fmt::Formatter| {{ {call}; }}).into())"
        return f"std::fmt::write(&mut Sink({fields}), format_args!({text}, {shown}{named}))"


def _tidied(line: str, later: Sequence[str]) -> str:
    """Without a `mut` that nothing needs."""
    found = re.match(r"let mut (\w+)\b", line)
    if not found or any(re.search(rf"&mut {found[1]}\b|(?<![*\w]){found[1]}(?:\)?[.\[]| = )", one) for one in later):
        return line
    return "" if line == f"let mut {found[1]} = {found[1]};" else line.replace("mut ", "", 1)
