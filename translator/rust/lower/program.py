"""Lower an entry and everything that it can reach, each generic function once for each list of arguments."""

import re
from collections import Counter, deque
from collections.abc import Callable
from contextlib import suppress

from .. import limits
from ..core import ir
from ..core.release import insert_drops
from ..core.types import TypeFacts, Variant
from ..diagnostics import InputError, Label, Span
from ..graphs import on_cycles
from . import inputs, mir, refusal, types
from .body import BodyLowering
from .builder import Builder
from .calls import Caller
from .catalog import Catalog, in_library
from .facts import Facts
from .formatting import written_formatters
from .items import Instance, Known
from .layout import Layout, too_many_instances, unique
from .resolver import Resolver
from .types import Ty

_CONSTANT_STEPS = 1_000_000
_COPIES = 16  # of one function, each for other constant arguments


class Shared:
    """What the entries of one file, and the constants that are evaluated on the way, have in common."""

    def __init__(self, catalog: Catalog) -> None:
        self.resolver = Resolver(catalog, self._required)
        self.formatters = written_formatters(catalog)
        self._facts: dict[str, Facts] = {}
        self._values: dict[Instance, Ty | None] = {}
        self._nesting = 0

    def facts(self, definition: str) -> Facts:
        if definition not in self._facts:
            catalog = self.resolver.catalog
            body = catalog.body(definition)
            self._facts[definition] = Facts(body, catalog.crate.text, bool(self.formatters), in_library(definition))
        return self._facts[definition]

    def signature(self, instance: Instance) -> tuple[Ty, ...]:
        """The types of the parameters, then that of the result."""
        body = self.resolver.catalog.body(instance.definition)
        terms = tuple(body.locals[local] for local in (*range(1, body.arity + 1), 0))
        return self.resolver.all_concrete(terms, self.resolver.environment(instance))

    def evaluate(self, constant: Instance) -> Ty | None:
        """The value of a scalar constant, as a `value` term: masks, divisors and lengths have to be known early."""
        if constant not in self._values:
            self._values[constant] = None
            type_ = self.signature(constant)[-1]
            if types.is_scalar(type_):
                self._nesting += 1
                try:
                    if self._nesting > limits.NESTING:
                        raise InputError(
                            refusal.LIMIT, f"constants are nested past the limit of {limits.NESTING} levels"
                        )
                    number = self._run(constant)
                finally:
                    self._nesting -= 1
                self._values[constant] = None if number is None else Ty("value", str(number), (type_,))
        return self._values[constant]

    def _run(self, constant: Instance) -> int | None:
        match self.resolver.catalog.body(constant.definition).blocks[0]:
            case [mir.Line(mir.Assign(_, mir.Constant("scalar", _, number))), mir.Line(mir.End())]:
                return number
        from ..core.inputs import ScalarInputs
        from ..core.interpreter import run

        outcome = run(Lowering(self).program(constant, "", True), ScalarInputs(()), _CONSTANT_STEPS)
        if outcome.status == "failed":
            # rustc would find this out only while generating code for the instance.
            message = f"the program does not compile: a constant fails with `{outcome.message}`"
            raise InputError(refusal.DOES_NOT_COMPILE, message, [Label(outcome.span)] if outcome.span else [])
        return int(outcome.result) if isinstance(outcome.result, int) else None

    def _required(self, constant: Instance) -> Ty:
        value = self.evaluate(constant)
        if value is None:
            raise InputError(refusal.CONSTRUCT, f"the constant `{constant.definition}` cannot be evaluated")
        return value

    def discriminants(self, enum: Ty) -> list[int]:
        item = self.resolver.catalog.type(enum.name) if enum.kind == "adt" else None
        if item is None:
            raise InputError(refusal.CONSTRUCT, f"the discriminant of `{enum}` is not supported")
        numbers = [-1]
        for variant in item.variants:
            written = variant.discriminant
            numbers.append(int(self._required(Instance(written)).name) if written else numbers[-1] + 1)
        return numbers[1:]

    def name(self, instance: Instance) -> str:
        """As a user would write it: `Counter::add`, `may_swap::<i32>`, `<Point as Clone>::clone`."""
        item = self.resolver.catalog.around(instance.definition)
        owner = self.resolver.catalog.type(item.owner) if item and item.owner else None
        count = len(owner.generics.parameters) if owner else 0
        own = types.angled([types.show(argument) for argument in instance.arguments[count:]], "::")
        if item is None or owner is None:
            path = item.path if item else instance.definition
            return types.short(re.sub(r"\{impl#\d+\}::", "", path)) + own + instance.definition.removeprefix(path)
        subject = instance.arguments[0] if owner.type is None else owner.type
        with suppress(InputError):
            subject = self.resolver.concrete(subject, self.resolver.environment(instance))
        trait = owner.trait.name if owner.trait else owner.path if owner.kind == "trait" else ""
        head = f"<{subject} as {types.short(trait)}>" if trait else types.show(subject)
        return f"{head}::{item.name}{own}{instance.definition.removeprefix(item.path)}"


class Lowering:
    def __init__(self, shared: Shared) -> None:
        self.resolver, self.formatters = shared.resolver, shared.formatters
        self.facts, self.signature = shared.facts, shared.signature
        self.evaluate, self.discriminants = shared.evaluate, shared.discriminants
        self.layout = Layout(shared.resolver)
        self._shared = shared
        self._names: dict[tuple[Instance, Known] | Ty, str] = {}
        self._taken: set[str] = set()
        self._statics: list[str] = []
        self._generic = 0
        self._copies = Counter[Instance]()
        self._waiting: deque[Callable[[], ir.Function]] = deque()
        self._literals: dict[bytes, int] = {}
        self._inputs: set[Ty] = set()
        self._pointers: dict[Ty, dict[Ty, Span]] = {}  # for each type of function pointer, what one may point to
        self._dispatched: dict[Ty, int] = {}  # and how many of those its dispatcher knows

    def program(self, entry: Instance, file: str, overflow: bool) -> ir.Program:
        name = self.request(entry, Span(1, 1), Known())
        functions: dict[str, ir.Function] = {}
        while self._waiting:
            function = self._waiting.popleft()()
            functions[function.name] = function
            if not self._waiting:
                self._renew_dispatchers()
        self._refuse_cyclic_statics(functions)
        adts = self.layout.adts
        for adt, type_ in self.layout.rust_types.items():
            if type_.kind == "pointer":
                adts[adt] = tuple(Variant(types.show(target), ()) for target in self._pointers.get(type_, ()))
        facts = TypeFacts(adts)
        functions = {name: insert_drops(function, facts) for name, function in functions.items()}
        return ir.Program(file, "rust", name, functions, adts, overflow=overflow)

    def _refuse_cyclic_statics(self, functions: dict[str, ir.Function]) -> None:
        """A static is computed at each use, so one that points to itself would pass for a run that never ends."""

        def callees(name: str) -> list[str]:
            statements = (statement for block in functions[name].blocks for statement in block.statements)
            return [statement.function for statement in statements if isinstance(statement, ir.Call)]

        cyclic = on_cycles(self._statics, callees)
        for name in self._statics:
            if name in cyclic:
                message = f"the static `{name}` refers to itself, which is not supported"
                raise InputError(refusal.CONSTRUCT, message, [Label(functions[name].span)])

    def _new_name(self, key: tuple[Instance, Known] | Ty, name: str) -> str:
        self._names[key] = unique(name, self._taken)
        self._taken.add(self._names[key])
        return self._names[key]

    def request(self, instance: Instance, span: Span, known: Known) -> str:
        """The name of the function, which will be lowered in its turn."""
        if (instance, known) not in self._names and self._copies[instance] >= _COPIES:
            known = known._replace(numbers=())
        if (instance, known) not in self._names:
            self._copies[instance] += bool(known.numbers)
            self._generic += bool(instance.arguments)
            if self._generic > limits.GENERIC_INSTANCES:
                raise too_many_instances()
            name = self._new_name((instance, known), self._shared.name(instance))
            if not in_library(instance.definition):
                catalog = self.resolver.catalog
                item = catalog.value(instance.definition)
                span = catalog.crate.span(item) if item else catalog.body(instance.definition).span or span
                if item and item.kind == "static":
                    self._statics.append(name)
            body = BodyLowering(self, instance, span, known)
            self._waiting.append(lambda: body.lower(name))
        return self._names[instance, known]

    def literal(self, text: bytes) -> int:
        return self._literals.setdefault(text, len(self._literals))

    def check_input(self, type_: Ty) -> None:
        if type_ not in self._inputs:
            inputs.check_input(self.layout, type_, references=False)
            self._inputs.add(type_)

    def pointer_to(self, target: Ty, pointer: Ty, span: Span) -> int:
        """A function pointer is an enum, with a variant for each function that the program makes one of."""
        targets = self._pointers.setdefault(pointer, {})
        targets.setdefault(target, span)
        return list(targets).index(target)

    def dispatcher(self, pointer: Ty) -> str:
        if pointer not in self._names:
            self._dispatched[pointer] = -1
            self._new_name(pointer, f"<{pointer}>::call")
        return self._names[pointer]

    def numbering(self, enum: Ty, type_: Ty) -> str:
        """The function from a reference to the enum to its discriminant."""

        def lower() -> ir.Function:
            code = Builder(self.layout, Span(1, 1))
            number = Caller(self, code).switch_to_number(code.local(Ty("&", "", (enum,))).deref(), type_)
            code.end(ir.Return(number.operand, code.span))
            return code.finish(self._names[key], 1, self.layout.lower(type_), True)

        key = Ty("tuple", "", (enum, type_))
        if key not in self._names:
            self.discriminants(enum)  # here, where a refusal still has a position
            self._new_name(key, f"{enum}::discriminant")
            self._waiting.append(lower)
        return self._names[key]

    def _renew_dispatchers(self) -> None:
        for pointer, known in self._dispatched.items():
            if known < len(self._pointers.setdefault(pointer, {})):
                self._dispatched[pointer] = len(self._pointers[pointer])
                self._waiting.append(lambda pointer=pointer: self._dispatch(pointer))

    def _dispatch(self, pointer: Ty) -> ir.Function:
        targets = list(self._pointers[pointer].items())
        code = Builder(self.layout, Span(1, 1))
        function, *parameters, result = [code.local(type_) for type_ in (pointer, *pointer.args)]
        for variant in code.each_variant(function.place, len(targets)):
            target, code.span = targets[variant]
            with refusal.at(code.span):
                callee = code.assign(code.local(target), ir.Build(()))
                Caller(self, code).call_value(callee, [parameter.take() for parameter in parameters], result)
        code.end(ir.Return(result.take().operand, code.span))
        return code.finish(self._names[pointer], len(parameters) + 1, self.layout.lower(result.type), True)
