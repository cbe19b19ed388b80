"""The maker of a closed type: any public way to get one, then any sequence of public ways to change it.

A type has up to three makers, since some values can only be borrowed: one for a value, and one for each kind of
reference. Independent makers cover all that callers can do, because values without cells share nothing.
"""

from collections.abc import Callable, Iterator
from functools import partial

from ..lower.layout import is_address
from ..lower.uses import CAPACITY, SEAM
from ..read import names, types
from ..read.names import in_library
from ..read.types import Ty, reference
from ..resolve import builtin
from .doubts import Doubt
from .planner import Access, Call, Planner, optional
from .recipes import HOLE, NOTHING, Bind, Drawn, Form, Lent, Recipe, Then, Variable, choice
from .routes import Route, Routes, find_routes
from .spelling import Unavailable, escaped, variable_name
from .surface import Surface

Found = tuple[Access, Callable[[Recipe], Recipe]]  # how a part is held, and how to get it from the whole

_SEQUENCES = (builtin.VEC, "std::collections::vec_deque::VecDeque")
_ENUMS = ("std::option::Option", "std::result::Result")
_BORROWS: tuple[Access, ...] = ("&mut", "&")
_UNCHANGING = ("std::ops::Fn", "std::error::Error", "std::fmt::Debug", "std::fmt::Display")
_SOME = f"std::option::Option::Some({HOLE})"
_GUARDS = 2  # that borrow from each other


class ClosedTypes:
    def __init__(self, surface: Surface) -> None:
        self._surface, self._spelling = surface, surface.spelling
        self._routes: dict[Ty, Routes] = {}
        self._accesses: dict[Ty, set[Access]] = {}
        self.planner = Planner(surface, self)

    def routes(self, type_: Ty) -> Routes:
        if type_ not in self._routes:
            self._routes[type_] = find_routes(self._surface, type_)
        return self._routes[type_]

    def is_lent(self, type_: Ty, access: Access) -> bool:
        """Whether a caller may be given such a reference to a value that it does not own. It may say so in vain."""
        if type_ not in self._accesses:
            self._accesses[type_] = {"&", "&mut"}  # for a type that holds itself
            found: set[Access] = {
                access for route in self.routes(type_).routes for access in self._lent_by(route, type_)
            }
            for holder in self.routes(type_).holders:
                found.update(_BORROWS[:1] if self._surface.layout.destructor(holder) else ())
                found |= {one for one in _BORROWS if self.is_lent(holder, one)}
                found |= self._references_to(holder, type_)
            self._accesses[type_] = found
        return access in self._accesses[type_]

    def _lent_by(self, route: Route, type_: Ty) -> set[Access]:
        if route.role == "around":
            return set(_BORROWS[:1]) | self._references_to(
                self._surface.signatures.outline(route.item).parameters[route.position], type_
            )
        if route.role != "result" or self._is_identity(route, type_):
            return set()
        return (
            {"&"}
            if route.item.kind == "static"
            else self._references_to(self._surface.signatures.outline(route.item).result, type_)
        )

    def _references_to(self, whole: Ty, type_: Ty) -> set[Access]:
        parts = self._surface.shown(whole)
        return {part.kind for part in parts if part.kind in ("&", "&mut") and self._surface.shows(part, type_.name)}

    def _is_identity(self, route: Route, type_: Ty) -> bool:
        result = self._surface.signatures.outline(route.item).result
        is_reference = result.kind in ("&", "&mut") and result.args[0].name == type_.name
        return is_reference and route.item.kind == "fn" and self._surface.lending.returns_an_argument(route.item)

    def body(self, type_: Ty, access: Access) -> Recipe:
        planner = self.planner
        planner.current.gaps += [
            f"not all ways to get or change a `{type_}` are covered: {gap}" for gap in self.routes(type_).gaps
        ]
        planner.current.objects += [type_] * self._surface.lending.holds_objects(type_)
        options = list(self._ways(type_, access))
        if access == "&":
            inner = planner.value(reference(type_, mutable=True))
            return choice([Form(f"&*{HOLE}", (inner,)), *options])
        if access == "&mut":
            options.insert(0, Lent(planner.maker(type_, "own"), True))
        else:
            item = self._surface.catalog.type(type_.name)
            is_written = item and item.kind == "enum" and self._spelling.is_nameable(item.path)
            options += [*(planner.open_variants(type_) if is_written else ()), *self._copies(type_)]
        if not options:
            return choice(options)
        value = Variable(variable_name(names.last(type_.name)))
        steps = list(self._steps(type_, Form(f"{'*' * (access == '&mut')}{HOLE}", (value,)), 0))
        return Bind((value,), choice(options), Then(choice(steps), value, repeated=True) if steps else value)

    def has_exact_clones(self, type_: Ty) -> bool:
        """Whether a caller can own a value that nothing tells from one that it is lent."""
        is_derived = bool(self._surface.derives(type_, builtin.CLONE)) and (type_, "clone") not in self.planner.rejected
        return is_derived and not self._may_differ_from_clone(type_)

    def _may_differ_from_clone(self, type_: Ty) -> bool:
        surface = self._surface
        own = (part for part in surface.layout.inside(type_) if part.kind == "adt" and not in_library(part.name))
        return (
            any(surface.derives(part, builtin.CLONE) is False for part in own)
            or surface.lending.holds_objects(type_)
            or (surface.words.sees_allocations and self._has_room(type_))
        )

    def _has_room(self, type_: Ty) -> bool:
        return any(part.name == builtin.VEC for part in self._surface.layout.inside(type_, owned=True))

    def _copies(self, type_: Ty) -> Iterator[Recipe]:
        """Values that are taken from behind a reference."""
        planner, surface = self.planner, self._surface
        if self.is_lent(type_, "&mut"):
            parts = (planner.maker(type_, "&mut"), planner.maker(type_, "own"))
            yield Form(f"std::mem::replace({HOLE}, {HOLE})", parts)
        is_special = self._may_differ_from_clone(type_)
        if not is_special and self._has_room(type_) and surface.derives(type_, builtin.CLONE):
            planner.current.note(Doubt((CAPACITY, SEAM), f"the clone of a `{type_}` may have another capacity"))
        is_wanted = is_special or self.is_lent(type_, "&") or self.is_lent(type_, "&mut")
        if is_wanted and surface.derives(type_, builtin.CLONE) and (key := (type_, "clone")) not in planner.rejected:
            yield Form(f"std::clone::Clone::clone({HOLE})", (planner.value(reference(type_)),), key)
        is_lent = self.is_lent(type_, "&") or self.is_lent(type_, "&mut")
        is_copied = is_special and is_lent and surface.derives(type_, builtin.COPY) is not None
        if is_copied and (key := (type_, "copy")) not in planner.rejected:
            yield Form(f"(*{HOLE})", (planner.value(reference(type_)),), key)

    def _following(self, route: Route, type_: Ty, use: Callable[[Call], list[Recipe]]) -> list[Recipe]:
        gap = f"not all ways to get or change a `{type_}` are covered: `{self._surface.name(route.item)}` is one"
        planner, found = self.planner, list[Recipe]()
        with planner.or_gap(gap):
            for preset in planner.presets(route.item, dict(route.preset)):
                with planner.or_gap(gap):
                    found += planner.with_instance(route.item, preset, use) or []
        return found

    def _ways(self, type_: Ty, access: Access) -> Iterator[Recipe]:
        planner = self.planner

        def picked(whole: Ty, held: Access, source: Callable[[], Recipe]) -> list[Recipe]:
            return [get(source()) for found, get in self._parts(whole, type_, held, ()) if found == access]

        def from_result(call: Call) -> list[Recipe]:
            return picked(call.result, "&" if call.item.kind == "static" else "own", partial(planner.call, call, {}))

        def from_argument(position: int, call: Call) -> list[Recipe]:
            def changed() -> Recipe:
                whole = Variable("whole")
                step = self._step(call, position, Form(f"*{HOLE}", (whole,)), 0)
                return Bind((whole,), planner.value(call.parameters[position]), Then(step, whole))

            return picked(call.parameters[position], "own", changed)

        for route in self.routes(type_).routes:
            if route.role == "result" and not self._is_identity(route, type_):
                yield from self._following(route, type_, from_result)
            elif route.role == "around":
                yield from self._following(route, type_, partial(from_argument, route.position))
        for holder in self.routes(type_).holders:
            held: list[Access] = ["&mut" if self._surface.layout.destructor(holder) else "own"]
            held.extend(one for one in _BORROWS if self.is_lent(holder, one) and one not in held)
            for one in held:
                with planner.or_gap(f"a `{type_}` is in a public field of `{holder}`"):
                    whole = holder if one == "own" else Ty(one, "", (holder,))
                    found = self._in_fields(holder, type_, one, ())
                    yield from [get(planner.value(whole)) for how, get in found if how == access]

    def _parts(self, whole: Ty, type_: Ty, access: Access, seen: tuple[Ty, ...]) -> Iterator[Found]:
        """Each place in `whole` that may hold the type. `access` is how the whole is held."""
        if whole is type_:
            yield access, lambda source: source
            return
        if type_ not in self._surface.shown(whole):
            return
        if whole in seen:
            raise Unavailable(f"it lies in the recursive type `{whole}`")
        if access == "&mut":
            yield from self._taken_out(whole, type_, seen)
        seen += (whole,)
        if (target := types.pointee(whole)) is not None:
            inner: Access = "&" if "&" in (access, whole.kind) else "&mut" if "&mut" in (access, whole.kind) else "own"
            template = f"({inner} **{HOLE})" if access != "own" else f"(*{HOLE})" if inner == "own" else HOLE
            for found, get in self._parts(target, type_, inner, seen):
                yield found, lambda source, get=get: get(Form(template, (source,)))
        elif whole.kind in ("slice", "array") or whole.name in _SEQUENCES:
            is_kept = access == "own" and self._surface.lending.has_destructor(whole)
            for found, get in self._parts(whole.args[0], type_, access, seen):
                yield found, partial(_only_element if is_kept else _any_element, get)
        elif self._surface.is_closed(whole) and not any(type_ in self._surface.shown(one) for one in whole.args):
            return  # its public fields are ways of their own
        elif (
            whole.kind == "tuple"
            or whole.name in _ENUMS
            or (not (in_library(whole.name) or self._surface.is_closed(whole)) and whole.kind == "adt")
        ):
            yield from self._in_fields(whole, type_, access, seen)
        else:
            raise Unavailable(f"we cannot take one out of a `{whole}`")

    def _taken_out(self, whole: Ty, type_: Ty, seen: tuple[Ty, ...]) -> Iterator[Found]:
        """An `Option`, a sequence or an enum gives up its content, even where a caller has none to put in its place."""
        surface = self._surface
        is_slice = whole.name == types.BOX and whole.args[0].kind == "slice"
        has_default = whole.name in (_ENUMS[0], *_SEQUENCES) or is_slice
        is_enum = whole.kind == "adt" and not surface.is_closed(whole) and len(surface.layout.variants(whole)) > 1

        def taken(get: Callable[[Recipe], Recipe], source: Recipe) -> Recipe:
            if not has_default:
                return get(Form(f"std::mem::replace({HOLE}, {HOLE})", (source, self.planner.value(whole))))
            return get(Form(f"std::mem::take({HOLE}){'.into_vec()' * is_slice}", (source,)))

        owned = Ty("adt", builtin.VEC, whole.args[0].args) if is_slice else whole
        for found, get in self._parts(owned, type_, "own", seen) if has_default or is_enum else ():
            if found == "own":
                yield found, partial(taken, get)

    def _in_fields(self, whole: Ty, type_: Ty, access: Access, seen: tuple[Ty, ...]) -> Iterator[Found]:
        def bound(number: int, index: int, get: Callable[[Recipe], Recipe], source: Recipe) -> Recipe:
            fields = self._surface.layout.variants(whole)[number].fields
            has_destructor = self._surface.lending.has_destructor
            kept = {at for at, one in enumerate(fields) if at != index and access == "own" and has_destructor(one)}
            if not kept <= {at for variant, at, _ in self._fields(whole) if variant == number}:
                raise Unavailable(f"a private field of a `{whole}` has a destructor, which a caller may put off")
            parts = {at: Variable(variable_name(names.last(fields[at].name))) for at in sorted({index, *kept})}
            rest = get(parts[index])
            for at in kept:
                rest = Then(_forgotten(parts[at]), rest)
            return Bind(tuple(parts.values()), source, rest, self._pattern(whole, number, list(parts)))

        for number, index, field in self._fields(whole):
            for found, get in self._parts(field, type_, access, seen):
                yield found, partial(bound, number, index, get)

    def _fields(self, whole: Ty) -> list[tuple[int, int, Ty]]:
        if whole.kind == "adt" and not in_library(whole.name):
            return self._surface.public_fields(whole)
        variants = enumerate(self._surface.layout.variants(whole))
        return [(number, index, field) for number, one in variants for index, field in enumerate(one.fields)]

    def _pattern(self, whole: Ty, number: int, indices: list[int]) -> str:
        count = len(self._surface.layout.variants(whole)[number].fields)
        if whole.kind == "tuple" or in_library(whole.name):
            holes = [HOLE if index in indices else "_" for index in range(count)]
            return f"({', '.join(holes)},)" if whole.kind == "tuple" else self._spelling.variant(whole, number, holes)
        if not self._spelling.is_nameable(whole.name):
            raise Unavailable(f"`{whole}` has no public name")
        return self._spelling.variant(whole, number, [HOLE * (index in indices) for index in range(count)], rest=True)

    def _steps(self, type_: Ty, place: Recipe, depth: int) -> Iterator[Recipe]:
        for route in self.routes(type_).routes:
            if route.role in ("changes", "reads"):
                yield from self._following(
                    route, type_, lambda call, at=route.position: [self._step(call, at, place, depth)]
                )
        item = self._surface.catalog.type(type_.name)
        for number, index, field in self._surface.public_fields(type_):
            with self.planner.or_gap(f"a `{type_}` has a public field of type `{field}`"):
                if item and item.kind == "struct":
                    name = escaped(item.variants[0].field_names[index])
                    yield Then(self._write(Form(f"({HOLE}).{name}", (place,)), field), NOTHING)
                else:
                    part, pattern = Variable("field"), self._pattern(type_, number, [index])
                    write = Then(self._write(Form(f"*{HOLE}", (part,)), field), NOTHING)
                    yield Bind((part,), Form(f"&mut {HOLE}", (place,)), write, pattern)

    def _step(self, call: Call, position: int, place: Recipe, depth: int, is_chained: bool = False) -> Recipe:
        """A call on the value in this place, and whatever can be done with its result. Its type is `()`.

        If it `is_chained`, the result takes the place of the value.
        """
        surface, own = self._surface, call.parameters[position]
        for index, parameter in enumerate(call.parameters):
            callbacks = [part.args[:-1] for part in parameter.walk() if part.kind == "pointer"]
            callbacks += [
                part.args[:1] for part in parameter.walk() if part.kind == "dyn" and part.name in builtin.CALL_TRAITS
            ]
            keeps = index != position and self._may_keep_a_borrow(call, parameter)
            if keeps or any(surface.lending.lends(one) for arguments in callbacks for one in arguments):
                self.planner.current.gaps.append(
                    f"`{surface.name(call.item)}` may lend a part of a `{own}` through a `{parameter}`"
                )
        borrow = Form(f"{own.kind} {HOLE}".replace("& ", "&"), (place,)) if own.kind in ("&", "&mut") else place
        made = self.planner.call(call, {position: borrow}, stays=True)
        if is_chained:
            return Then(Form(f"{HOLE} = {HOLE}", (place, made)), NOTHING)
        is_own = call.result is own and own.kind in ("&", "&mut") and surface.lending.returns_an_argument(call.item)
        if not is_own and surface.lending.lends_its_result(call.item, call.result):
            with self.planner.or_gap(f"`{surface.name(call.item)}` lends a `{call.result}`"):
                return self._using(call.result, made, depth)
        is_kept = surface.lending.has_destructor(call.result) and not surface.lending.has_cells(own)
        return Then(_forgotten(made) if is_kept else made, NOTHING)

    def _may_keep_a_borrow(self, call: Call, parameter: Ty) -> bool:
        """A trait object borrows only where a lifetime says so."""
        surface, has_lifetimes = self._surface, self.planner.needs_lasting(call.item, stays=True)
        changed = (one.args[0] for one in surface.layout.inside(parameter) if one.kind == "&mut" or is_address(one))
        return any(
            "&mut" in (part.kind for part in surface.layout.inside(target))
            or (has_lifetimes and target.kind != "dyn" and surface.lending.lends(target))
            for target in changed
        )

    def _write(self, place: Recipe, type_: Ty) -> Recipe:
        if self._is_borrowing(type_):
            raise Unavailable(f"a `{type_}` may itself lend something")
        if any(part.kind == "dyn" and part.name not in _UNCHANGING for part in self._surface.shown(type_)):
            self.planner.current.gaps.append(f"a caller may change a `{type_}` by the methods of its trait")
        if any(self.is_lent(part, "&mut") for part in self._surface.closed_parts(type_)):
            other = self.planner.value(reference(type_, mutable=True), lasting=True)
            return Form(f"std::mem::swap(&mut {HOLE}, {HOLE})", (place, other))
        parts = (place, self.planner.value(type_, lasting=True))
        if self._surface.lending.has_destructor(type_):
            return _forgotten(Form(f"std::mem::replace(&mut {HOLE}, {HOLE})", parts))
        return Form(f"{HOLE} = {HOLE}", parts)

    def _is_borrowing(self, type_: Ty) -> bool:
        return any(part.kind == "&mut" for part in self._surface.layout.inside(type_, owned=True))

    def _using(self, type_: Ty, source: Recipe, depth: int) -> Recipe:
        """Whatever a caller can change through a result."""
        surface, lent = self._surface, Variable("lent")
        if type_.kind == "&mut":
            target = type_.args[0]
            if target.kind == "slice":
                element = Form(f"{HOLE}[{HOLE}]", (lent, Drawn(types.USIZE, "usize")))
                return Bind((lent,), source, Then(self._write(element, target.args[0]), NOTHING, repeated=True))
            return Bind((lent,), source, optional(self._write(Form(f"*{HOLE}", (lent,)), target)))
        if type_.name == "std::slice::IterMut":
            item = self._using(
                Ty("adt", _ENUMS[0], (reference(type_.args[0], True),)), Form(f"{HOLE}.next()", (lent,)), depth
            )
            return Bind((lent,), source, Then(item, NOTHING, repeated=True))
        if surface.is_closed(type_) and depth < _GUARDS:
            return self._guard(type_, source, depth + 1)
        if (
            type_.kind != "tuple"
            and type_.name not in _ENUMS
            and (type_.kind != "adt" or in_library(type_.name) or surface.is_closed(type_))
        ):
            raise Unavailable("we cannot follow what is done with that")
        if any(
            surface.lending.has_destructor(one) and not surface.lending.lends(one)
            for one in surface.layout.parts(type_)
        ):
            self.planner.current.gaps.append(f"a `{type_}` holds a value with a destructor, which a caller may put off")
        options: list[Recipe] = [NOTHING]
        for number in range(len(surface.layout.variants(type_))):
            fields = [
                (index, field)
                for at, index, field in self._fields(type_)
                if at == number and surface.lending.lends(field)
            ]
            parts, rest = tuple(Variable("part") for _ in fields), NOTHING
            for part, (_, field) in zip(parts, fields, strict=True):
                if type_ in surface.shown(field):
                    raise Unavailable("we cannot follow what is done with that")
                rest = Then(self._using(field, part, depth), rest)
            options += (
                [Bind(parts, lent, rest, self._pattern(type_, number, [index for index, _ in fields]))]
                if fields
                else []
            )
        has_destructor = any(map(surface.layout.destructor, surface.layout.inside(type_, owned=True)))
        return Bind((lent,), source, choice(options), is_scoped=has_destructor)

    def _guard(self, type_: Ty, source: Recipe, depth: int) -> Recipe:
        """A closed type that borrows: it is used, and then dropped, forgotten, or handed back to the crate."""
        routes, guard = self.routes(type_), Variable(variable_name(names.last(type_.name)))
        lends_a_field = any(self._surface.lending.lends(field) for _, _, field in self._surface.public_fields(type_))
        if routes.gaps or routes.is_wrapped or lends_a_field or any(one.role == "around" for one in routes.routes):
            self.planner.current.gaps.append(
                f"not all uses of a `{type_}` are covered{': '.join(['', *routes.gaps[:1]])}"
            )
        endings: list[Recipe] = [
            Then(Form(f"std::mem::{name}({HOLE})", (guard,)), NOTHING) for name in ("drop", "forget")
        ]
        steps = list(self._steps(type_, guard, depth))
        for route in (one for one in routes.routes if one.role == "consumes"):
            outline = self._surface.signatures.outline(route.item)
            is_chained = outline.result is outline.parameters[route.position]
            step = partial(self._step, position=route.position, place=guard, depth=depth, is_chained=is_chained)
            (steps if is_chained else endings).extend(self._following(route, type_, lambda call, f=step: [f(call)]))
        return Bind((guard,), source, Then(choice(steps), choice(endings), repeated=True) if steps else choice(endings))


def _forgotten(value: Recipe) -> Recipe:
    return Form(f"std::mem::forget({HOLE})", (value,))


def _any_element(get: Callable[[Recipe], Recipe], source: Recipe) -> Recipe:
    element, index = Variable("element"), Drawn(types.USIZE, "usize")
    nth = Form(f"std::iter::IntoIterator::into_iter({HOLE}).nth({HOLE})", (source, index))
    return Bind((element,), nth, get(element), _SOME)


def _only_element(get: Callable[[Recipe], Recipe], source: Recipe) -> Recipe:
    """Any one too, but the others are not dropped."""
    element, rest = Variable("element"), Variable("rest")
    following = Form(f"{HOLE}.next()", (rest,))
    taken = Bind((element,), following, Then(_forgotten(rest), get(element)), _SOME)
    start = Form(f"std::iter::IntoIterator::into_iter({HOLE})", (source,))
    return Bind((rest,), start, Then(_forgotten(following), taken, repeated=True))
