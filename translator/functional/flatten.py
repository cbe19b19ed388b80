"""How a core type becomes a row of variables: a box vanishes, and a mutable reference is its target twice."""

from collections.abc import Iterator

from .. import limits
from ..core.types import INT, Adt, Adts, Bool, Box, Int, MutRef, SharedRef, Tuple, Type, TypeFacts
from ..diagnostics import InputError
from . import ir


class Flattening:
    def __init__(self, adts: Adts) -> None:
        self.facts = TypeFacts(adts)
        self._sorts: dict[Type, tuple[ir.Sort, ...]] = {}

    def is_variant(self, type_: Type) -> bool:
        """Whether the type stays one value. A struct does not, nor an enum with one variant that has values."""
        return isinstance(type_, Adt) and len(self.facts.variants.get(type_.name, ())) > 1

    def fields(self, type_: Type, variant: int | None = None) -> tuple[Type, ...]:
        if isinstance(type_, Tuple):
            return type_.items
        assert isinstance(type_, Adt)
        return self.facts.adts[type_.name][self.facts.variants[type_.name][0] if variant is None else variant].fields

    def constructor(self, type_: Adt, variant: int) -> int | None:
        """A variant's position among the functional type's constructors, if it has values."""
        variants = self.facts.variants.get(type_.name, [])
        return variants.index(variant) if variant in variants else None

    def sorts(self, type_: Type) -> tuple[ir.Sort, ...]:
        if type_ not in self._sorts:
            self._sorts[type_] = sorts = self._flatten(type_)
            if len(sorts) > limits.TYPE_SIZE:
                message = f"a type is too large: it expands to more than {limits.TYPE_SIZE:,} values"
                raise InputError("T0101", message, help="each mutable reference doubles the size of its target")
        return self._sorts[type_]

    def _flatten(self, type_: Type) -> tuple[ir.Sort, ...]:
        match type_:
            case Int():
                return (INT,)
            case Bool():
                return (type_,)
            case Box(target) | SharedRef(target):
                return self.sorts(target)
            case MutRef(target):
                return self.sorts(target) * 2
            case Adt(name) if name not in self.facts.variants:
                return ()
            case Adt() if self.is_variant(type_):
                return (type_,)
        return self.row(self.fields(type_))

    def row(self, types: tuple[Type, ...]) -> tuple[ir.Sort, ...]:
        return tuple(sort for type_ in types for sort in self.sorts(type_))

    def variables(self, name: str, type_: Type) -> tuple[ir.Var, ...]:
        return tuple(map(ir.Var, self.names(name, type_), self.sorts(type_), self._futures(type_)))

    def _futures(self, type_: Type) -> list[bool]:
        if len(self.sorts(type_)) < 2:
            return [False] * len(self.sorts(type_))
        if isinstance(type_, Box | SharedRef | MutRef):
            now = self._futures(type_.target)
            return now + [True] * len(now) if isinstance(type_, MutRef) else now
        return [flag for field in self.fields(type_) for flag in self._futures(field)]

    def names(self, name: str, type_: Type) -> Iterator[str]:
        """A name for each variable of the row: `p_x` for a field, `r'` for a future."""
        if not name or len(self.sorts(type_)) < 2:
            yield from [name] * len(self.sorts(type_))
        elif isinstance(type_, Box | SharedRef | MutRef):
            now = list(self.names(name, type_.target))
            yield from now
            if isinstance(type_, MutRef):
                yield from (f"{each}'" for each in now)
        else:
            variant = self.facts.variants[type_.name][0] if isinstance(type_, Adt) else 0
            for index, field in enumerate(self.fields(type_)):
                yield from self.names(self.field_name(name, type_, variant, index), field)

    def field_name(self, name: str, type_: Type, variant: int, index: int) -> str:
        names = self.facts.adts[type_.name][variant].field_names if isinstance(type_, Adt) else ()
        return name and f"{name}_{names[index] if names else index}"

    def inert(self, sort: ir.Sort) -> ir.Expr:
        """What fills a hole. Each reference in it equals its future, so releasing it assumes nothing."""
        if isinstance(sort, Adt):
            return ir.Construct(sort, 0, tuple(map(self.inert, self.row(self.fields(sort)))))
        return ir.FALSE if isinstance(sort, Bool) else ir.integer(0)

    def types(self) -> dict[str, tuple[ir.Constructor, ...]]:
        adts = self.facts.adts
        return {
            name: tuple(ir.Constructor(adts[name][i].name, self.row(adts[name][i].fields)) for i in variants)
            for name, variants in self.facts.variants.items()
            if len(variants) > 1
        }
