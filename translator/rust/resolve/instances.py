"""Ask rustc's monomorphization: which instances it made, and which of them a function calls.

The terms here are `Symbol`s. One that we make says what we look for, and leaves out what we don't know.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence

from ..read import names
from ..read.items import Item
from ..read.llvm_reader import Mentions
from ..read.names import in_library
from ..read.symbols import Symbol, read_symbol
from ..read.types import Ty
from .catalog import Catalog

# The instances that rustc made of the function in which a call stands. There are none of a constant or of a model.
Within = Sequence[Symbol]

WithDefaults = Callable[[Item, tuple[Ty, ...]], dict[str, Ty]]

UNREADABLE = "a function whose symbol we cannot read"
_REBUILD = "RebuildOnDrop"  # the guard in whose destructor `extend` and `retain` order a `BinaryHeap`


class Instances:
    def __init__(self, catalog: Catalog, with_defaults: WithDefaults) -> None:
        self._catalog, self._with_defaults = catalog, with_defaults
        self._symbols: dict[str, Symbol | None] = {}
        self._mentions: dict[str, Mentions] = {}
        self._callees: dict[str, dict[str, list[Symbol]]] = {}

    def _symbol(self, text: str) -> Symbol | None:
        if text not in self._symbols:
            self._symbols[text] = read_symbol(text, self._catalog.root.naming)
        return self._symbols[text]

    def _all(self, texts: Iterable[str]) -> list[Symbol]:
        return [symbol for symbol in map(self._symbol, dict.fromkeys(texts)) if symbol is not None]

    def _mentioned(self, text: str) -> Mentions:
        if text not in self._mentions:
            found = (crate.module.mentions(text) for crate in self._catalog.crates.copy().values())
            if (mentions := next(filter(None, found), None)) is None:
                return Mentions([], [], [])
            self._mentions[text] = mentions
        return self._mentions[text]

    def _anywhere(self, words: Sequence[str]) -> list[Symbol]:
        crates = self._catalog.crates.copy().values()
        return self._all(text for crate in crates for text in crate.module.symbols(words))

    def _called(self, caller: Symbol, name: str) -> list[Symbol]:
        if caller.text not in self._callees:
            called, taken, _ = self._mentioned(caller.text)
            by_name = self._callees[caller.text] = {}
            for symbol in self._all([*called, *taken]):
                by_name.setdefault(_name(symbol), []).append(symbol)
        return self._callees[caller.text].get(name, [])

    def find(self, wanted: Symbol, within: Within = (), exact: bool = True) -> list[Symbol]:
        """Among what the caller calls, or else among all. Unless `exact`, a function's own arguments don't count."""
        name = _name(wanted)
        if within:
            candidates = [symbol for caller in within for symbol in self._called(caller, name)]
        else:
            candidates = [symbol for symbol in self._anywhere(_words(wanted)) if _name(symbol) == name]
        return [symbol for symbol in dict.fromkeys(candidates) if self._matches(wanted, symbol, exact)]

    def impls(self, trait: Ty) -> set[str]:
        """Those of the user's from which rustc took any method for this trait and these types."""
        found = self._anywhere([names.last(trait.name), *_heads(trait.args[0])])
        paths = {
            names.parent(symbol.definition) for symbol in found if symbol.trait and self._fits(trait, symbol.trait)
        }
        return {path for path in paths if names.last(path).startswith("{impl") and self._catalog.crate(path)}

    def result(self, symbol: Symbol) -> int | None:
        """Of a function that only returns a number."""
        found = (crate.module.result(symbol.text) for crate in self._catalog.crates.values())
        return next((number for number in found if number is not None), None)

    def is_users(self, symbol: Symbol) -> bool:
        return self._catalog.crate(symbol.definition) is not None

    def reached(self, starts: Sequence[Symbol]) -> set[str]:
        """The user's functions that these functions of the library can call, however indirectly.

        What is called through a pointer or a trait object of the user's is left out, and so are destructors, which
        unwinding also runs. A derived function does nothing of its own, and counts as the library's.
        """
        found: set[str] = set()
        todo = [symbol.text for symbol in starts]
        seen = set(todo)
        while todo:
            called, _, virtual = self._mentioned(todo.pop())
            for text in (*called, *(text for text in virtual if self._is_internal_closure(text))):
                if text in seen:
                    continue
                seen.add(text)
                symbol = self._symbol(text)
                if symbol is None:
                    found.add(UNREADABLE)
                elif self._is_written(symbol):
                    found.add(symbol.definition.removesuffix("::{shim#0}"))
                elif symbol.definition not in ("std::ptr::drop_in_place", "std::ptr::drop_glue") or _REBUILD in text:
                    todo.append(text)
        return found

    def _is_written(self, symbol: Symbol) -> bool:
        if not self.is_users(symbol) or symbol.definition.endswith("::{constructor#0}"):
            return False
        return not self._catalog.is_derived(symbol.definition)

    def _is_internal_closure(self, text: str) -> bool:
        """A hash table passes its own closures on as trait objects."""
        symbol = self._symbol(text)
        return symbol is not None and "::{closure#" in symbol.definition and not self.is_users(symbol)

    def _matches(self, wanted: Symbol, symbol: Symbol, exact: bool) -> bool:
        if (wanted.subject is None, wanted.trait is None) != (symbol.subject is None, symbol.trait is None):
            return False
        # A member of an impl is found by its types, unless we know the impl.
        named = wanted.subject is None or not in_library(wanted.definition)
        if named and wanted.definition != symbol.definition:
            return False
        pairs = [(wanted.subject, symbol.subject), (wanted.trait, symbol.trait)]
        pairs += zip(wanted.arguments, symbol.arguments, strict=False) if exact else ()
        return all(ours is None or theirs is None or self._fits(ours, theirs) for ours, theirs in pairs)

    def _fits(self, ours: Ty, theirs: Ty) -> bool:
        """Whether a symbol's type may be ours. It tells less of a closure, and leaves out default arguments."""
        if ours is theirs:
            return True
        if ours.kind != theirs.kind:
            return False
        if ours.kind == "item":
            return names.last(ours.name) == names.last(theirs.name.removesuffix("::{constructor#0}"))
        if ours.name != theirs.name:
            # A type of the library's may be an alias in its model.
            alias = self._catalog.type(theirs.name) if ours.kind == "adt" and in_library(theirs.name) else None
            return alias is not None and alias.type is not None and alias.type.name == ours.name
        if ours.kind in ("closure", "value"):
            return True
        mine, real = ([arg for arg in term.args if arg.kind != "binding"] for term in (ours, theirs))
        if len(real) < len(mine) and ours.kind in ("adt", "trait", "dyn") and (item := self._catalog.type(ours.name)):
            own = (theirs,) * (ours.kind == "dyn")
            real = [*self._with_defaults(item, (*own, *real)).values()][len(own) :]
        if len(mine) != len(real) and not (in_library(ours.name) and len(mine) < len(real)):
            return False
        bindings = {arg.name: arg for arg in theirs.args if arg.kind == "binding"}
        shared = ((arg, bindings[arg.name]) for arg in ours.args if arg.kind == "binding" and arg.name in bindings)
        return all(self._fits(*pair) for pair in (*zip(mine, real, strict=False), *shared))


def _name(symbol: Symbol) -> str:
    return names.last(symbol.definition)


def _words(wanted: Symbol) -> list[str]:
    """Names that a symbol for it must hold, the most telling first."""
    written = names.words(wanted.definition) if not in_library(wanted.definition) else [_name(wanted)]
    trait = [names.last(wanted.trait.name)] if wanted.trait else []
    return [*reversed(written or [""]), *trait, *(_heads(wanted.subject) if wanted.subject else ())]


def _heads(type_: Ty) -> Iterator[str]:
    return (names.last(part.name) for part in type_.walk() if part.kind == "adt" and not in_library(part.name))
