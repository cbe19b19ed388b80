"""One program to verify, and the forms of it that engines ask for. Each form is made once, on demand."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Literal, NamedTuple

from ..backends.clauses import System
from ..backends.horn import Style, horn_clauses
from ..translator.core import ir as core
from ..translator.core.bits import MEANINGS
from ..translator.core.constants import DIVISIONS
from ..translator.core.vagueness import without_details
from ..translator.functional import functional_program, ir
from ..translator.functional.analysis import mentioned
from ..translator.functional.passes import INLINING, PAIRING, optimise
from ..translator.graphs import on_cycles
from .clauses.blocks import large_blocks
from .clauses.cases import loops_by_cases
from .clauses.resolution import without_helpers
from .clauses.tupling import tupled


class Encoding(NamedTuple):
    program: str  # an attribute of `Task`
    style: Style
    rewrite: Callable[[System], System] = lambda system: system  # it loses no failure


_LARGE = 600  # statements
_WHOLE = Style(path_length=400, paths=6, quantifiers=True)
_IN_PLACE = _WHOLE._replace(contexts=True, in_place=4_000)
ENCODINGS = {
    "printed": Encoding("printed", Style()),  # what `cor2chc` prints
    "addresses": Encoding("addressed", Style()),  # and with `--memory addresses`
    "forward": Encoding("inlined", _WHOLE),
    "backward": Encoding("inlined", _WHOLE._replace(forward=False)),
    "contexts": Encoding("inlined", _WHOLE._replace(contexts=True)),
    "paired": Encoding("paired", _WHOLE),
    "paired-contexts": Encoding("paired", _WHOLE._replace(contexts=True)),
    "tupled": Encoding("inlined", _WHOLE._replace(forward=False), tupled),
    "summaries": Encoding("inlined", _WHOLE._replace(forward=False), without_helpers),
    "unfolded": Encoding("inlined", _WHOLE._replace(contexts=True), without_helpers),
    "in-place": Encoding("inlined", _IN_PLACE, loops_by_cases),
    "paths": Encoding("inlined", _IN_PLACE),
    "blocks": Encoding("inlined", _IN_PLACE, large_blocks),
}


class Task:
    def __init__(self, program: core.Program) -> None:
        self.core = program
        self._systems: dict[str, System] = {}
        self._written: dict[tuple[str, Style], System] = {}  # before a rewrite, so that encodings share them

    @cached_property
    def size(self) -> int:
        return sum(len(block.statements) + 1 for one in self.core.functions.values() for block in one.blocks)

    @property
    def is_large(self) -> bool:
        """So large that its translation takes a good part of a second."""
        return self.size > _LARGE

    @cached_property
    def is_recursive(self) -> bool:
        return bool(on_cycles([self.core.entry], lambda name: core.callees(self.core.functions[name])))

    @cached_property
    def has_loops(self) -> bool:
        """Or recursion."""
        return self.is_recursive or any(map(core.has_loop, self.core.functions.values()))

    @cached_property
    def printed(self) -> ir.Program:
        """The functional program that the three translators print."""
        return functional_program(self.core)

    @cached_property
    def addressed(self) -> ir.Program:
        from ..backends.addresses import addressed_program

        return addressed_program(self.core)

    @cached_property
    def translated(self) -> ir.Program:
        """For the provers, before any pass."""
        return functional_program(without_details(self.core), passes=False)

    @cached_property
    def inlined(self) -> ir.Program:
        return optimise(self.translated, INLINING)

    @cached_property
    def paired(self) -> ir.Program:
        return optimise(self.inlined, PAIRING)

    @property
    def has_pairs(self) -> bool:
        return not self.paired.functions.keys() <= self.inlined.functions.keys()

    @cached_property
    def has_arrays(self) -> bool:
        nodes = (node for function in self.inlined.functions.values() for node in ir.walk(function.body))
        return any(isinstance(var.sort, ir.Array) for node in nodes for var in mentioned(node))

    @cached_property
    def need_for_words(self) -> Literal["own", "some", "none"]:
        """Whether the user's own code, or a model that it calls, works on bits or floats; or any code is not linear."""
        functions = self.core.functions

        def statements(names: Iterable[str]) -> list[core.Statement]:
            return [each for name in names for block in functions[name].blocks for each in block.statements]

        def is_on_words(statement: core.Statement) -> bool:
            if isinstance(statement, core.Call):
                return functions[statement.function].meaning in MEANINGS
            return isinstance(statement, core.Assign) and isinstance(statement.value, core.FloatOp)

        def is_nonlinear(statement: core.Statement) -> bool:
            if not isinstance(statement, core.Assign) or not isinstance(value := statement.value, core.Binary):
                return False
            has_constant = isinstance(value.left, core.Const) or isinstance(value.right, core.Const)
            return value.operator in DIVISIONS or (value.operator == "*" and not has_constant)

        own = statements(name for name, function in functions.items() if not function.library)
        if any(map(is_on_words, own + statements({each.function for each in own if isinstance(each, core.Call)}))):
            return "own"
        is_bounded = self.core.language == "rust"
        return (
            "some" if is_bounded and any(is_on_words(s) or is_nonlinear(s) for s in statements(functions)) else "none"
        )

    def program(self, encoding: str) -> ir.Program:
        return getattr(self, ENCODINGS[encoding].program)

    def system(self, encoding: str) -> System:
        if encoding not in self._systems:
            program, style, rewrite = ENCODINGS[encoding]
            if (program, style) not in self._written:
                self._written[program, style] = horn_clauses(self.program(encoding), style)
            self._systems[encoding] = rewrite(self._written[program, style])
        return self._systems[encoding]
