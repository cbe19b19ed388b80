"""One of the user's crates: its declarations, the MIR of each function, and its call graph, each read on demand."""

import re
from collections.abc import Iterator
from functools import cached_property

from ...diagnostics import InputError, Span
from .. import refusal
from ..driver.compiled import Compiled
from ..driver.lexer import Token
from ..driver.text import Extent
from . import mir, names, renaming, types
from .declarations import Declarations, crate_key
from .items import Item, Parameter
from .llvm_reader import Module
from .mir_reader import read_body, read_locals
from .names import Names
from .type_reader import Context
from .types import Ty

_ANONYMOUS = re.compile(r"(?:::\{(?:closure|constant|opaque)#\d+\})+$")
_FUNCTION = re.compile(r"(?:pub(?:\([^)]*\))?\s+)?(?:(?:const|async|unsafe)\s+)*fn\s+[\w#]+\s*$")
_DERIVABLE = ("Clone", "Copy", "Debug", "Default", "Hash", "PartialEq", "Eq", "PartialOrd", "Ord")


def around(declarations: Declarations, definition: str) -> Item | None:
    """The function or constant itself, or the one that a closure or an unnamed constant stands in."""
    return declarations.find(_ANONYMOUS.sub("", definition), value=True)


def parameters(declarations: Declarations, item: Item | None) -> tuple[Parameter, ...]:
    """With those of the item's impl or trait first."""
    owner = declarations.find(item.owner, value=False) if item and item.owner else None
    return (*(owner.generics.parameters if owner else ()), *(item.generics.parameters if item else ()))


class Crate:
    def __init__(self, compiled: Compiled, naming: Names | None = None) -> None:
        """Without `naming`, it is the one under verification."""
        dump = compiled.declarations()
        key = crate_key(dump)
        self.compiled, self.naming = compiled, naming or Names(key, namesakes=_namesakes(compiled))
        self.path = self.naming.definition(key)
        self.declarations = Declarations(dump, self.naming)
        self._variants: dict[object, Crate | None] = {}
        self._printed_by: dict[str, Compiled] = {}  # the functions whose MIR is that of an edited copy

    @cached_property
    def module(self) -> Module:
        return Module(self.compiled.llvm_ir())

    def heading(self, item: Item) -> Extent | None:
        """Where the user wrote it. An attribute macro moves the signature, but not the place after the name."""
        written = (extent for extent in (item.heading, item.extent) if extent and self.compiled.span(extent))
        after, end = item.generics.extents
        if (found := next(written, None)) or not (after and end and (text := self.compiled.text(after.file))):
            return found
        offset = text.offsets(after)[0]
        start = _FUNCTION.search(text.text[offset - after.column + 1 : offset])
        return after._replace(column=start.start() + 1 if start else 1, end_line=end.line, end_column=end.column)

    def span(self, item: Item) -> Span:
        extent = self.heading(item)
        return (extent and self.compiled.span(extent)) or Span(1, 1)

    def word_at(self, definition: str, line: int, column: int, file: str) -> Span | None:
        """For a position that the function's MIR holds as numbers."""
        compiled = self._printed_by.get(definition, self.compiled)
        text = compiled.text(file)
        return text and compiled.span(Extent(line, column, line, column + text.word_length(line, column), False, file))

    def tokens(self, extent: Extent | None) -> list[Token]:
        text = extent and self.compiled.text(extent.file)
        return text.tokens(extent) if text else []

    def is_derived(self, impl: Item) -> bool:
        """`derive` gives an impl the place of the trait's name in the attribute."""
        if not (impl.trait and impl.hygienic and names.in_library(impl.trait.name)):
            return False
        name = names.last(impl.trait.name)
        return name in _DERIVABLE and [token.text for token in self.tokens(impl.extent)[-1:]] == [name]

    def body(self, definition: str) -> mir.Body | None:
        function = around(self.declarations, definition)
        own = parameters(self.declarations, function)
        text = self._built(definition)
        if text is None:
            return None
        for name in (name for name, _, _ in own if name in types.PRIMITIVES):
            message = f"the parameter `{name}` is printed like the type of that name, so the two cannot be told apart"
            raise InputError(refusal.AMBIGUOUS, message, help="give it a name of its own")
        context = Context(self.naming, self.path, {name: name for name, _, _ in own}, function.path if function else "")
        hidden = renaming.hidden_types(self.declarations, self.path, own, text)
        if not hidden and len({name.partition("#")[0] for name, _, _ in own}) == len(own):
            return self._read(definition, text, context)
        # The text is the same for different types, so it is taken from a copy of the crate in which they differ.
        plan = renaming.plan(self.compiled, hidden, own)
        if plan.key not in self._variants:
            compiled = self.compiled.edited(plan.edits)
            self._variants[plan.key] = Crate(compiled, self.naming) if compiled else None
        variant = self._variants[plan.key]
        text = variant and variant._built(definition)
        if variant is None or text is None:
            raise renaming.inseparable(hidden)
        printed = parameters(variant.declarations, around(variant.declarations, definition))
        if len(printed) != len(own) or any("#" in name for name, _, _ in printed):
            raise renaming.inseparable(hidden)
        spelling = {theirs.name: ours.name for theirs, ours in zip(printed, own, strict=True)}
        self._printed_by[definition] = variant.compiled
        return variant._read(definition, text, context._replace(parameters=spelling, renamed=plan.renamed))

    def _built(self, definition: str) -> str | None:
        """A dump is a file named after its function, so where case is ignored it may be that of another."""
        texts = (self.compiled.built(definition.partition("::")[2], alone) for alone in (False, True))
        return next((text for text in texts if text is not None and _is_dump_of(definition, text)), None)

    def _read(self, definition: str, text: str, context: Context) -> mir.Body:
        if "Opaque(DefId(" in text:
            revealed = self.compiled.revealed(definition.partition("::")[2])
            if revealed is not None and _is_dump_of(definition, revealed):
                after = read_locals(revealed, context._replace(function=""))
                pairs = (
                    _hidden(term, after[local]) for local, term in read_locals(text, context).items() if local in after
                )
                context = context._replace(hidden=dict(pair for found in pairs for pair in found))
        return read_body(text, context, self.compiled.span)


def _namesakes(root: Compiled) -> frozenset[str]:
    below: dict[int, Compiled] = {}
    todo = [root]
    while todo:
        new = {id(one): one for one in todo.pop().externs().values() if id(one) not in below}
        below |= new
        todo += new.values()
    return frozenset(crate_key(one.declarations()) for one in below.values() if one.name in names.KANI)


def _is_dump_of(definition: str, text: str) -> bool:
    heading = re.sub(r"<impl at .*?:\d+:\d+: \d+:\d+[^>]*>", "", text.partition("\n")[0])
    printed = iter(re.findall(r"\w+", heading))
    return all(word in printed for word in names.words(definition))


def _hidden(declared: Ty, revealed: Ty) -> Iterator[tuple[Ty, Ty]]:
    """Each `impl Trait` in a type, with what stands in its place once rustc has revealed it."""
    if declared.kind == "opaque" and revealed.kind != "opaque":  # in the signature of a function item it stays
        yield declared, revealed
    elif (declared.kind, declared.name, len(declared.args)) == (revealed.kind, revealed.name, len(revealed.args)):
        for pair in zip(declared.args, revealed.args, strict=True):
            yield from _hidden(*pair)
