"""The functions of one program that are still to be written: each generic one once for each list of arguments."""

from collections import Counter, deque
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from ... import limits
from ...core import ir
from ...diagnostics import Span
from ..read.items import Instance
from ..read.names import in_library
from ..read.symbols import Symbol
from ..read.types import Ty
from .builder import Builder, Slot
from .findings import Findings
from .layout import Layout, too_many_instances, unique
from .shared import Shared
from .uses import Use

_COPIES = 16  # of one function, each for other constant arguments

Role = Literal["function", "main", "test"]


class Known(NamedTuple):
    """What a copy of a function is made for."""

    text: str | None = None  # the literal that a model takes as its message
    numbers: tuple[tuple[int, int], ...] = ()  # parameters and their values
    role: Role | None = None  # of an entry that does more than a call of it would


class Requested(NamedTuple):
    name: str
    instance: Instance
    span: Span
    known: Known


class Generated(NamedTuple):
    """A function without MIR. One that takes an open enum apart is written again when that gets a variant."""

    name: str
    signature: Sequence[Ty]
    write: Callable[[Builder, list[Slot], Slot], None]  # given the parameters, and the place for the result
    enum: Ty | None
    meaning: str = ""
    uses: tuple[Use, ...] = ()


class LibraryCall(NamedTuple):
    """A call of a model, from code that is no model, with a type of the user's."""

    call: ir.Call
    shown: str
    real: Sequence[Symbol] | None  # what rustc calls there, unless we cannot find that


class Worklist:
    def __init__(self, shared: Shared, intrinsics: Mapping[str, Callable[[Any], None]], findings: Findings) -> None:
        self.shared, self.resolver, self.layout = shared, shared.resolver, Layout(shared.resolver)
        self.intrinsics, self.findings = intrinsics, findings
        self.starts_process = True  # or other calls may have changed the statics before the entry runs
        self.heaps: dict[str, Hashable] = {}  # the functions that take a heap first, which their callers leave out
        self.dropped: dict[Ty, bool] = {}  # whether each type needs that
        self.destructors: set[str] = set()  # the functions that drop a value
        self.expected = ""  # in the message of a panic, by the test that is the entry
        self.jobs: dict[str, Requested | Generated] = {}
        self.library_calls: list[LibraryCall] = []
        self._names: dict[Hashable, str] = {}
        self._waiting: deque[Requested | Generated] = deque()
        self._variants: dict[str, int] = {}  # how many each generated function was written for
        self._copies = Counter[Instance]()
        self._generic = 0

    def request(self, instance: Instance, span: Span, known: Known, name: str = "") -> str:
        """The name of the function, which will be lowered in its turn."""
        if (instance, known) not in self._names and self._copies[instance] >= _COPIES:
            known = known._replace(numbers=())
        if (instance, known) not in self._names:
            self._copies[instance] += bool(known.numbers)
            self._generic += bool(instance.arguments) and not in_library(instance.definition)
            if self._generic > limits.GENERIC_INSTANCES or len(self.jobs) > limits.FUNCTIONS:
                raise too_many_instances()
            if not in_library(instance.definition):
                catalog = self.shared.catalog
                item = catalog.value(instance.definition)
                span = catalog.span(item) if item else catalog.body(instance.definition).span or span
            name = unique(name or self.shared.name(instance), self.jobs)
            self._add((instance, known), Requested(name, instance, span, known))
        return self._names[instance, known]

    def generate(self, key: Hashable, job: Generated) -> str:
        if key not in self._names:
            self._add(key, job._replace(name=unique(job.name, self.jobs)))
        return self._names[key]

    def _add(self, key: Hashable, job: Requested | Generated) -> None:
        self._names[key], self.jobs[job.name] = job.name, job
        if isinstance(job, Generated) and job.enum is not None:
            self._variants[job.name] = -1
        else:
            self._waiting.append(job)

    def next(self) -> Requested | Generated | None:
        if self._waiting:
            return self._waiting.popleft()
        for name, count in self._variants.items():
            job = self.jobs[name]
            if isinstance(job, Generated) and job.enum is not None and count < len(self.layout.variants(job.enum)):
                self._variants[name] = len(self.layout.variants(job.enum))
                return job
        return None
