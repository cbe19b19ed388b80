"""OCaml's side of the variant types: their declarations, and the functions that guess, compare and show them."""

from collections import Counter

from ..translator.core.types import BOOL, Adt
from ..translator.diagnostics import InputError
from ..translator.functional import ir
from ..translator.graphs import components
from .names import Names, plain
from .usage import inner_types

_KEYWORDS = """and as asr assert begin class constraint do done downto effect else end exception external false for fun
    function functor if in include inherit initializer land lazy let lor lsl lsr lxor match method mod module mutable
    new nonrec object of open or private rec sig struct then to true try type val virtual when while with"""
KEYWORDS = frozenset(_KEYWORDS.split())
# MoCHi knows some of these by name alone.
_BUILT_IN_TYPES = {"array", "bool", "bytes", "char", "exn", "float", "int", "list", "option", "ref", "string", "unit"}
_BUILT_IN_CONSTRUCTORS = frozenset(["None", "Some", "Ok", "Error"])
_VERBS = ("guess", "least", "equal", "show")
_MOST_CONSTRUCTORS = 246  # with fields, in one OCaml type


def lower(name: str, fallback: str) -> str:
    word = plain(name, fallback)
    return word[0].lower() + word[1:]


def applied(constructor: str, fields: list[str]) -> str:
    """The fields must be atoms if there is only one."""
    return constructor + (f" ({', '.join(fields)})" if len(fields) > 1 else "".join(f" {one}" for one in fields))


class Types:
    """MoCHi loses the fields of mutually recursive types, so each such family is declared as one type."""

    def __init__(self, program: ir.Program, used: list[str], values: Names, runs: bool) -> None:
        self._program, self._values, self._runs = program, values, runs
        self.helpers: set[str] = set()  # the parts of the prelude that are used
        self._families = components(used, lambda name: inner_types(program, name))
        self._family = {name: family for family in self._families for name in family}
        self._needed: set[tuple[str, str]] = set()
        self._types = Names(KEYWORDS | _BUILT_IN_TYPES)
        self._constructors = Names(_BUILT_IN_CONSTRUCTORS)
        for name in used:  # now, so that no variable takes one of these names
            for verb in _VERBS:
                values.give((verb, name), f"{verb}_{lower(name, 'sum')}")
        tags = {(name, i): plain(case.name, "Case") for name in used for i, case in enumerate(program.types[name])}
        counts = Counter(tags.values())
        for (name, index), tag in tags.items():
            wanted = tag if counts[tag] == 1 and tag not in _BUILT_IN_CONSTRUCTORS else f"{plain(name, 'Sum')}_{tag}"
            self._constructors.give((name, index), wanted[0].upper() + wanted[1:])

    def name(self, sort: ir.Sort) -> str:
        if isinstance(sort, ir.Array):
            element = self.name(sort.element)
            return f"{element} Run.cells" if self._runs else f"(int * (int -> {element}))"
        if not isinstance(sort, Adt):
            return "bool" if sort == BOOL else "int"
        first = self._family[sort.name][0]
        wanted = lower(first, "sum")
        return self._types.give(first, f"{wanted}_t" if wanted in _BUILT_IN_TYPES else wanted)

    def constructor(self, sort: Adt, index: int) -> str:
        return self._constructors[sort.name, index]

    def is_merged(self, sort: Adt) -> bool:
        return len(self._family[sort.name]) > 1

    def function(self, verb: str, sort: Adt) -> str:
        """The name of the type's `guess`, `least`, `equal` or `show`, which will then be defined."""
        self._needed.add((verb, sort.name))
        return self._values[verb, sort.name]

    def on_arrays(self, verb: str) -> str:
        self.helpers.add(name := f"{verb}_cells" if verb in _VERBS else verb)
        return f"Run.{name}" if self._runs else name

    def least(self, sort: ir.Sort) -> str:
        """Each reference in this value equals its future, so dropping it assumes nothing."""
        if isinstance(sort, ir.Array):
            return f"{self.on_arrays('fill')} ({self.least(sort.element)})"
        return f"{self.function('least', sort)} ()" if isinstance(sort, Adt) else "false" if sort == BOOL else "0"

    def guess(self, sort: ir.Sort) -> str:
        if isinstance(sort, ir.Array):
            return f"{self.on_arrays('guess')} (fun () -> {self.guess(sort.element)})"
        if isinstance(sort, Adt):
            return f"{self.function('guess', sort)} ()"
        return "Random.bool ()" if sort == BOOL else "Random.int 0"

    def equal(self, sort: ir.Sort, left: str, right: str) -> str:
        if isinstance(sort, ir.Array):
            return f"{self.on_arrays('equal')} {self.equality(sort.element)} {left} {right}"
        return f"{self.function('equal', sort)} {left} {right}" if isinstance(sort, Adt) else f"{left} = {right}"

    def equality(self, sort: ir.Sort) -> str:
        if isinstance(sort, Adt):
            return self.function("equal", sort)
        return f"(fun (x : {self.name(sort)}) y -> {self.equal(sort, 'x', 'y')})"

    def show(self, sort: ir.Sort, value: str) -> str:
        if isinstance(sort, ir.Array):
            return f"{self.on_arrays('show')} (fun x -> {self.show(sort.element, 'x')}) {value}"
        if isinstance(sort, Adt):
            return f"{self.function('show', sort)} {value}"
        return f"Stdlib.string_of_{self.name(sort)} {value}"

    def definitions(self) -> list[str]:
        """Call this last, once every use of a function is known."""
        writers = dict(zip(_VERBS, (self._guess, self._least, self._equal, self._show), strict=True))
        definitions: list[str] = []
        # Outer types first, since their functions ask for those of inner ones.
        for family in reversed(self._families):
            recursive = len(family) > 1 or family[0] in inner_types(self._program, family[0])
            for verb, write in writers.items():
                if any((verb, name) in self._needed for name in family):
                    bodies = [f"{self.function(verb, Adt(name))} {write(Adt(name))}" for name in family]
                    is_rec = len(family) > 1 if verb == "least" else recursive
                    definitions.append(("let rec " if is_rec else "let ") + "\nand ".join(bodies))
            definitions.append(self._declaration(family))
        return definitions[::-1]

    def _declaration(self, family: list[str]) -> str:
        cases = [
            (self.constructor(Adt(name), index), sorts) for name in family for index, sorts in self._cases(Adt(name))
        ]
        if sum(bool(sorts) for _, sorts in cases) > _MOST_CONSTRUCTORS:
            message = f"the type `{family[0]}` has more than {_MOST_CONSTRUCTORS} variants with fields, OCaml's limit"
            raise InputError("T0202", message, help="use `cor2py` or `cor2chc`").locate(self._program.file)
        texts = [f"{name} of {' * '.join(map(self.name, sorts))}" if sorts else name for name, sorts in cases]
        return f"type {self.name(Adt(family[0]))} = {' | '.join(texts)}"

    def _cases(self, sort: Adt) -> list[tuple[int, tuple[ir.Sort, ...]]]:
        return [(index, case.fields) for index, case in enumerate(self._program.types[sort.name])]

    def _pattern(self, sort: Adt, index: int, letter: str) -> str:
        count = len(self._program.types[sort.name][index].fields)
        return applied(self.constructor(sort, index), [f"{letter}{at}" for at in range(count)])

    def _built(self, sort: Adt, index: int, fields: list[str]) -> str:
        return self.constructor(sort, index) + (f" ({', '.join(fields)})" if fields else "")

    def _guess(self, sort: Adt) -> str:
        *others, last = (self._built(sort, i, list(map(self.guess, sorts))) for i, sorts in self._cases(sort))
        return f"() = {''.join(f'if Random.bool () then {one} else ' for one in others)}{last}"

    def _least(self, sort: Adt) -> str:
        return f"() = {self._built(sort, 0, list(map(self.least, self._program.types[sort.name][0].fields)))}"

    def _equal(self, sort: Adt) -> str:
        lines = ["x y =", "  match x with"]
        for index, sorts in self._cases(sort):
            same = " && ".join(self.equal(field, f"x{at}", f"y{at}") for at, field in enumerate(sorts)) or "true"
            inner = f"match y with {self._pattern(sort, index, 'y')} -> {same} | _ -> false"
            lines.append(f"  | {self._pattern(sort, index, 'x')} -> ({inner})")
        return "\n".join(lines + ["  | _ -> false"] * self.is_merged(sort))

    def _show(self, sort: Adt) -> str:
        lines = ["x =", "  match x with"]
        for index, (tag, sorts) in enumerate(self._program.types[sort.name]):
            fields = ' ^ ", " ^ '.join(self.show(field, f"x{at}") for at, field in enumerate(sorts))
            shown = f'"{plain(tag, "Case")}(" ^ {fields} ^ ")"' if sorts else f'"{plain(tag, "Case")}"'
            lines.append(f"  | {self._pattern(sort, index, 'x')} -> {shown}")
        return "\n".join(lines + ['  | _ -> ""'] * self.is_merged(sort))
