"""What the entries of one crate, and the constants that are evaluated on the way, have in common."""

import re
from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import partial

from ... import limits
from ...core import ir
from ...core.values import Value
from ...diagnostics import InputError, Label
from .. import refusal
from ..read import mir, names, types
from ..read.items import Instance
from ..read.types import Ty
from ..resolve.catalog import Catalog
from ..resolve.resolver import Resolver
from .dataflow import Dataflow
from .findings import Findings

_CONSTANT_STEPS = 5_000_000


class Shared:
    def __init__(self, catalog: Catalog, lower: Callable[["Shared", Instance, Findings], ir.Program]) -> None:
        """`lower` gives the program that computes a constant."""
        self.catalog, self.resolver = catalog, Resolver(catalog, self._required)
        self.type_numbers: dict[Ty, int] = {}
        self._lower = lower
        self._values: dict[tuple[Instance, frozenset[Hashable]], tuple[Value | None, set[Hashable]]] = {}
        self._dataflow: dict[tuple[str, str], Dataflow] = {}
        self._nesting = 0

    def dataflow(self, definition: str, expected: str = "") -> Dataflow:
        if (definition, expected) not in self._dataflow:
            crate, body = self.catalog.crate(definition), self.catalog.body(definition)
            locate = crate and partial(crate.word_at, definition)
            self._dataflow[definition, expected] = Dataflow(body, self.resolver.library_name, locate, expected)
        return self._dataflow[definition, expected]

    def signature(self, instance: Instance) -> tuple[Ty, ...]:
        """The types of the parameters, then that of the result."""
        body = self.catalog.body(instance.definition)
        terms = tuple(body.locals[local] for local in (*range(1, body.arity + 1), 0))
        return self.resolver.all_concrete(terms, self.resolver.environment(instance))

    def evaluate(self, constant: Instance, findings: Findings) -> Value | None:
        """Masks, divisors and lengths have to be known early, and a table is better known than computed."""
        value, asked = self._evaluate(constant, frozenset())
        if asked & findings.known:
            value, asked = self._evaluate(constant, findings.known)
        findings.asked |= asked
        return value

    def _evaluate(self, constant: Instance, known: frozenset[Hashable]) -> tuple[Value | None, set[Hashable]]:
        if (constant, known) not in self._values:
            findings = Findings(known)
            self._values[constant, known] = None, findings.asked
            self._nesting += 1
            try:
                if self._nesting > limits.NESTING:
                    raise InputError(refusal.LIMIT, f"constants are nested past the limit of {limits.NESTING} levels")
                self._values[constant, known] = self._run(constant, findings), findings.asked
            except InputError:
                del self._values[constant, known]
                raise
            finally:
                self._nesting -= 1
        return self._values[constant, known]

    def _run(self, constant: Instance, findings: Findings) -> Value | None:
        match self.catalog.body(constant.definition).blocks[0]:
            case [mir.Line(mir.Assign(_, mir.Constant("scalar", _, number))), mir.Line(mir.End())]:
                return number if types.is_word(self.signature(constant)[-1]) else None
        program = self._lower(self, constant, findings)
        match program.functions[program.entry].blocks:
            case (ir.Block((), ir.Goto(1)), ir.Block((*_, ir.Assign(result, ir.Const(value))), ir.Return(returned))):
                if (
                    returned == ir.Copy(result)
                    and len(program.functions) == 1
                    and names.in_library(constant.definition)
                ):
                    return value
        from ...core.inputs import ScalarInputs
        from ...core.interpreter import run

        outcome = run(program, ScalarInputs(()), _CONSTANT_STEPS)
        if outcome.status == "failed":
            # rustc would find this out only while generating code for the instance.
            message = f"the program does not compile: a constant fails with `{outcome.message}`"
            raise InputError(refusal.DOES_NOT_COMPILE, message, [Label(outcome.span)] if outcome.span else [])
        return outcome.result if outcome.status == "returned" and not outcome.rands else None

    def _required(self, constant: Instance) -> Ty:
        value = self.evaluate(constant, Findings())
        if not isinstance(value, int):
            raise InputError(
                refusal.CONSTRUCT, f"the constant `{names.short(constant.definition)}` cannot be evaluated"
            )
        return Ty("value", str(int(value)), self.signature(constant)[-1:])

    def discriminants(self, enum: Ty) -> list[int]:
        item = self.catalog.type(enum.name) if enum.kind == "adt" else None
        if item is None:
            raise InputError(refusal.CONSTRUCT, f"the discriminant of `{enum}` is not supported")
        numbers = [-1]
        for variant in item.variants:
            written = variant.discriminant
            numbers.append(int(self._required(Instance(written)).name) if written else numbers[-1] + 1)
        return numbers[1:]

    def name(self, instance: Instance) -> str:
        """As a user would write it: `Counter::add`, `may_swap::<i32>`, `<Point as Clone>::clone`."""
        item = self.catalog.around(instance.definition)
        owner = self.catalog.owner(item)
        count = len(owner.generics.parameters) if owner else 0
        own = types.angled([types.show(argument) for argument in instance.arguments[count:]], "::")
        if item is None or owner is None:
            path = item.path if item else instance.definition
            return names.short(re.sub(r"\{impl#\d+\}::|#\d+$", "", path)) + own + instance.definition.removeprefix(path)
        subject = owner.type or next(iter(instance.arguments), types.SELF)
        with suppress(InputError):
            subject = self.resolver.concrete(subject, self.resolver.environment(instance))
        trait = owner.trait.name if owner.trait else owner.path if owner.kind == "trait" else ""
        head = f"<{subject} as {names.short(trait)}>" if trait else types.show(subject)
        return f"{head}::{item.name}{own}{instance.definition.removeprefix(item.path)}"
