"""The typing rules for instructions and terminators (RustHorn, section 2.2 and appendix A.1)."""

from collections.abc import Mapping
from typing import NamedTuple, assert_never

from ..diagnostics import InputError, Label, Span
from . import syntax
from .context import Context
from .errors import check_lifetime_count, count, unknown
from .resolve import TypeTable
from .syntax import Token, TypeSyntax
from .types import BOOL, INT, POINTERS, UNIT, Type, equal, is_bool, missing_order, uncopyable_part

_ARITHMETIC = ("+", "-", "*", "/", "%")


class Typing(NamedTuple):
    """The types of the variables that one statement uses, and of those that it binds."""

    used: dict[str, Type]
    bound: dict[str, Type]


class Rules:
    """Checks one statement, and carries the context over it."""

    def __init__(
        self, types: TypeTable, functions: Mapping[str, syntax.Function], context: Context, span: Span
    ) -> None:
        self.types = types
        self.functions = functions
        self.context = context
        self.span = span
        self.typing = Typing({}, {})

    def instruction(self, instruction: syntax.Instruction) -> Typing:
        if isinstance(instruction, syntax.OnData):
            self._on_data(instruction)
        elif isinstance(instruction, syntax.OnPointers):
            self._on_pointers(instruction)
        elif isinstance(instruction, syntax.OnLifetimes):
            self._on_lifetimes(instruction)
        else:
            self._call(instruction)
        return self.typing

    def arm(self, match: syntax.Match, side: int) -> Typing:
        pointer = self._consume_pointer_to(match.variable, ("+",), "a sum", "`match` takes apart a sum or a bool")
        self._bind_part(match.arms[side].variable, pointer, side)
        return self.typing

    def return_(self, variable: Token, function: syntax.Function, result: Type) -> Typing:
        self._expect(variable, self._use(variable), result, Label(function.result.span, "the result type"))
        self.context.consume(variable)
        here = Label(self.span, "returns here")
        for name, left in self.context.variables.items():
            thaw = f"`now {left.frozen_until}` and " if left.frozen_until else ""
            labels = [here, Label(left.span, "never dropped")]
            raise InputError("C0205", f"`{name}` is still live at the return", labels, f"{thaw}`drop {name}` first")
        for name, lifetime in self.context.lifetimes.items():
            if lifetime.local:
                labels = [here, Label(lifetime.span, "never ended")]
                raise InputError("C0307", f"`{name}` is still live at the return", labels, f"put `now {name}` first")
        return self.typing

    def _on_pointers(self, instruction: syntax.OnPointers) -> None:
        match instruction:
            case syntax.Borrow(target, lifetime, source):
                self._borrow(target, lifetime, source)
            case syntax.Drop(variables):
                for variable in variables:
                    self._consume(variable)
            case syntax.Immut(variable):
                type_ = self._use(variable)
                if type_.kind != "mut":
                    way_out = "to share an owned value, borrow it with `mutbor` and apply `immut` to the reference"
                    raise self._mismatch(variable, type_, "a mutable reference", way_out)
                self.context.consume(variable)
                self._bind(variable, "immut", type_.target, type_.lifetime)
            case syntax.Swap(left, right):
                self._swap(left, right)
            case syntax.Box(target, source):
                self._bind(target, "own", self._consume(source))
            case syntax.Deref(target, source):
                way_out = f"to read a plain value, write `let *{target.text} = copy *{source.text}`"
                outer = self._consume_pointer_to(source, POINTERS, "a pointer", way_out)
                inner = outer.target
                kind = max(outer.kind, inner.kind, key=POINTERS.index)  # the one that permits less
                self._bind(target, kind, inner.target, outer.lifetime or inner.lifetime)
            case syntax.Copy(target, source):
                type_ = self._use(source)
                if part := uncopyable_part(type_.target):
                    labels = [Label(source.span, f"a copy would duplicate `{part}`"), self._origin(source, type_)]
                    way_out = "move it or borrow it; only `int`, `unit`, `immut`, and sums and pairs of them are copied"
                    raise InputError("C0207", f"`{type_.target}` cannot be copied", labels, way_out)
                self._bind(target, "own", type_.target)
            case syntax.Cast(variable, written):
                self._cast(variable, written)
            case _:
                assert_never(instruction)

    def _on_lifetimes(self, instruction: syntax.OnLifetimes) -> None:
        match instruction:
            case syntax.Intro(lifetime):
                self.context.introduce(lifetime, local=True)
            case syntax.Now(lifetime):
                self.context.require_local(lifetime, "`now` ends a local lifetime", "leave it to the caller to end it")
                self.context.end(lifetime)
            case syntax.Order(early, late):
                way_out = "a local lifetime already precedes every parameter; parameters are ordered in the signature"
                for lifetime in (early, late):
                    self.context.require_local(lifetime, "`<=` orders local lifetimes", way_out)
                self.context.order(early.text, late.text)
            case _:
                assert_never(instruction)

    def _on_data(self, instruction: syntax.OnData) -> None:
        match instruction:
            case syntax.Literal(target, value):
                self._bind(target, "own", UNIT if value is None else BOOL if isinstance(value, bool) else INT)
            case syntax.Operation(target, left, operator, right):
                wanted = BOOL if operator in ("&&", "||") else INT
                for operand in (left, right):
                    self._read(operand, wanted, f"`{operator}` takes two {wanted}s")
                self._bind(target, "own", INT if operator in _ARITHMETIC else BOOL)
            case syntax.Condition(keyword, variable):
                self._read(variable, BOOL, f"`{keyword}` reads a bool, such as the result of a comparison")
            case syntax.Rand(target, written):
                type_ = self._resolve(written) if written else INT
                if written and type_.lifetimes:
                    labels = [Label(written.span, "holds a reference")]
                    way_out = "draw a value without references, and borrow it"
                    raise InputError("C0407", f"`rand` cannot make a `{type_}`", labels, way_out)
                self._bind(target, "own", type_)
            case syntax.Inject(target, side, written, source):
                sum_ = self._resolve(written)
                if sum_.kind != "+":
                    way_out = f"name the whole sum, as in `inj{side}<int + unit>`"
                    raise InputError("C0401", f"expected a sum, found `{sum_}`", [Label(written.span)], way_out)
                wanted = self.types.make("own", (sum_.parts[side],), self.span)
                self._expect(source, self._owned(source), wanted, Label(written.span, f"side {side} of this sum"))
                self.context.consume(source)
                self._bind(target, "own", sum_)
            case syntax.Pair(target, left, right):
                self._distinct(left, right)
                parts = (self._owned(left).target, self._owned(right).target)
                self.context.consume(left)
                self.context.consume(right)
                self._bind(target, "own", self.types.make("*", parts, self.span))
            case syntax.Split(left, right, source):
                pointer = self._consume_pointer_to(source, ("*",), "a pair", "`let (*a, *b)` takes apart a pair")
                self._bind_part(left, pointer, 0)
                self._bind_part(right, pointer, 1)
            case _:
                assert_never(instruction)

    def _borrow(self, target: Token, lifetime: Token, source: Token) -> None:
        type_ = self._writable(source, "borrowed mutably")
        way_out = "borrow until a lifetime from `intro`; to pass on a part of a reference, take the reference apart"
        self.context.require_local(lifetime, "a borrow lasts until a local lifetime", way_out)
        for needed in sorted(type_.lifetimes):
            if not self.context.precedes(lifetime.text, needed):
                message = f"the borrow of `{source.text}` may outlast `{needed}`"
                labels = [Label(lifetime.span, f"not known to end by {needed}"), self._origin(source, type_)]
                raise InputError("C0304", message, labels, f"state `{lifetime.text} <= {needed}` first")
        self.context.freeze(source, lifetime.text, self.span)
        self._bind(target, "mut", type_.target, lifetime.text)

    def _swap(self, left: Token, right: Token) -> None:
        self._distinct(left, right)
        first, second = self._writable(left, "changed"), self._writable(right, "changed")
        if first.kind != "mut":
            way_out = "the reference comes first, as in `swap(*reference, *owner)`; of two owners, borrow one"
            raise self._mismatch(left, first, "a mutable reference", way_out)
        wanted = self.types.make(second.kind, first.parts, self.span, second.lifetime)
        self._expect(right, second, wanted, self._origin(left, first))

    def _cast(self, variable: Token, written: TypeSyntax) -> None:
        old, new = self._use(variable), self._resolve(written)
        if not equal(old, new, lifetimes=False):
            raise self._mismatch(variable, old, f"`{new}`", "`as` only shortens lifetimes")
        if missing := missing_order(old, new, self.context.precedes, written.span):
            early, late, invariant = missing
            labels = [Label(written.span, f"needs {early} <= {late}"), self._origin(variable, old)]
            way_out = "lifetimes behind a `mut` must stay as they are" if invariant else self._how_to_order(early, late)
            raise InputError("C0311", f"`{old}` is not a subtype of `{new}`", labels, way_out)
        self.context.consume(variable)
        self.context.bind(variable, new)

    def _call(self, call: syntax.Call) -> None:
        name = call.function
        callee = self.functions.get(name.text)
        if callee is None:
            raise unknown(name.text, name.span, "function", self.functions, f"define it with `fn {name.text}`")
        check_lifetime_count(name.text, name.span, len(call.lifetimes), callee.name, callee.lifetimes)
        if len(call.arguments) != len(callee.parameters):
            message = (
                f"`{name.text}` takes {count(len(callee.parameters), 'argument')}, but is given {len(call.arguments)}"
            )
            labels = [Label(name.span), Label(callee.name.span, "defined here")]
            raise InputError("C0406", message, labels, "pass one variable for each parameter")
        for lifetime in call.lifetimes:
            self.context.require_live(lifetime)
        renaming = {formal.text: actual.text for formal, actual in zip(callee.lifetimes, call.lifetimes, strict=True)}
        for bound in callee.bounds:
            early, late = renaming[bound.early.text], renaming[bound.late.text]
            if not self.context.precedes(early, late):
                labels = [Label(name.span, "called here"), Label(bound.span, "required by this bound")]
                message = f"this call of `{name.text}` needs `{early} <= {late}`"
                raise InputError("C0308", message, labels, self._how_to_order(early, late))
        self._distinct(*call.arguments)
        for argument, parameter in zip(call.arguments, callee.parameters, strict=True):
            wanted = self.types.resolve(parameter.type, renaming)
            self._expect(argument, self._use(argument), wanted, Label(parameter.type.span, "the parameter's type"))
            self.context.consume(argument)
        result = self.typing.bound[call.target.text] = self.types.resolve(callee.result, renaming)
        self.context.bind(call.target, result)

    def _use(self, name: Token) -> Type:
        type_ = self.typing.used[name.text] = self.context.use(name)
        return type_

    def _consume(self, name: Token) -> Type:
        self._use(name)
        return self.context.consume(name)

    def _consume_pointer_to(self, name: Token, kinds: tuple[str, ...], what: str, way_out: str) -> Type:
        type_ = self._use(name)
        if type_.target.kind not in kinds:
            raise self._mismatch(name, type_, f"a pointer to {what}", way_out)
        return self.context.consume(name)

    def _read(self, operand: Token | syntax.Integer, wanted: Type, way_out: str) -> None:
        if isinstance(operand, Token):
            type_ = self._use(operand)
            if not (is_bool(type_.target) if wanted is BOOL else type_.target.kind == "int"):
                raise self._mismatch(operand, type_, f"a pointer to `{wanted}`", way_out)
        elif wanted is not INT:
            raise InputError("C0401", f"expected `{wanted}`, found an integer", [Label(operand.span)], way_out)

    def _owned(self, name: Token) -> Type:
        type_ = self._use(name)
        if type_.kind != "own":
            labels = [Label(name.span, "moved here"), self._origin(name, type_)]
            way_out = (
                f"copy it with `let *y = copy *{name.text}`, or store the reference itself: `let *y = {name.text}`"
            )
            raise InputError("C0209", f"`*{name.text}` cannot be moved out from behind a reference", labels, way_out)
        return type_

    def _writable(self, name: Token, action: str) -> Type:
        type_ = self._use(name)
        if type_.kind == "immut":
            message = f"`*{name.text}` cannot be {action} through a shared reference"
            labels = [Label(name.span), self._origin(name, type_)]
            raise InputError("C0208", message, labels, "use an `own` or a `mut` pointer")
        return type_

    def _bind(self, name: Token, kind: str, target: Type, lifetime: str = "") -> None:
        type_ = self.typing.bound[name.text] = self.types.make(kind, (target,), self.span, lifetime)
        self.context.bind(name, type_)

    def _bind_part(self, name: Token, whole: Type, index: int) -> None:
        self._bind(name, whole.kind, whole.target.parts[index], whole.lifetime)

    def _resolve(self, written: TypeSyntax) -> Type:
        self.types.check(written, self.context.require_live)
        return self.types.resolve(written)

    def _distinct(self, *names: Token) -> None:
        first: dict[str, Token] = {}
        for name in names:
            if first.setdefault(name.text, name) is not name:
                labels = [Label(name.span, "and here"), Label(first[name.text].span, "used here")]
                way_out = "each operand needs a variable of its own: make a copy first"
                raise InputError("C0204", f"`{name.text}` is used twice in one instruction", labels, way_out)

    def _expect(self, name: Token, found: Type, wanted: Type, reason: Label) -> None:
        if not equal(found, wanted):
            if not equal(found, wanted, lifetimes=False):
                way_out = f"use a variable of type `{wanted}`"
            elif missing := missing_order(found, wanted, self.context.precedes, name.span):
                way_out = (
                    f"only the lifetimes differ, and `as` could bridge them only if `{missing[0]} <= {missing[1]}`"
                )
            else:
                way_out = f"shorten its lifetimes first: `{name.text} as {wanted}`"
            raise self._mismatch(name, found, f"`{wanted}`", way_out, reason)

    def _mismatch(self, name: Token, found: Type, wanted: str, way_out: str, *reasons: Label) -> InputError:
        labels = [Label(name.span), self._origin(name, found), *reasons]
        return InputError("C0401", f"expected {wanted}, but `{name.text}` is `{found}`", labels, way_out)

    def _origin(self, name: Token, type_: Type) -> Label:
        return Label(self.context.variables[name.text].span, f"`{name.text}` has type `{type_}`")

    def _how_to_order(self, early: str, late: str) -> str:
        if self.context.lifetimes[early].local:
            return f"state `{early} <= {late}` first"
        if self.context.lifetimes[late].local:
            return f"the parameter `{early}` outlasts every local lifetime; use a local one in its place"
        return f"add the bound `{early} <= {late}` to this function's signature"
