"""The steps of a generated function. A lender is frozen until its borrow's region ends, and regions nest."""

import itertools
from typing import NamedTuple

from cor2x.translator.core import ir
from cor2x.translator.core.types import BOOL, INT, MutRef, Seq, SharedRef, Tuple

from .graph import Graph, operand
from .shapes import BYTE, FLAG, NUMBER, core_type, is_copied, random_shape, region_of, variants, within


class Shared:
    def __init__(self, rng, steps):
        self.rng, self.steps = rng, steps
        self.adts, self.functions, self.lines = {}, {}, itertools.count(1)


class Part(NamedTuple):
    place: ir.Place
    shape: tuple


class Range(NamedTuple):
    """The elements of a sequence that may be touched."""

    place: ir.Place
    element: tuple
    start: object
    stop: object


class Body(Graph):
    def __init__(self, shared, name, parameters, region):
        super().__init__(shared.lines)
        self._shared, self._rng, self._name, self._region = shared, shared.rng, name, region
        shared.functions[name] = None
        self.arity = len(parameters)
        self.variables = {self.local(self._type(shape)).local: shape for shape in parameters}
        self.kept = set()  # never moved
        self._frozen = {}  # until the end of which region
        self._loop = (0, 0)  # the first local and the last region of the innermost loop's outside
        self._exit, self._guarded = None, False
        self._checksum = self.let(INT, ir.Const(0))

    def _type(self, shape):
        return core_type(shape, self._shared.adts)

    def _new(self, shape, value):
        return self.let(self._type(shape), value)

    def declare(self, place, shape):
        self.variables[place.local] = shape

    def finish(self, results):
        self._digest_all(set(self.variables) - set(results))
        places = [*map(ir.Place, results), self._checksum]
        type_ = Tuple(tuple(self.locals[place.local].type for place in places))
        self.end(ir.Return(ir.Move(self.let(type_, ir.Build(tuple(map(ir.Move, places))))), self.span()))
        function = ir.Function(self._name, self.arity, tuple(self.locals), type_, self.blocks(), self.span())
        self._shared.functions[self._name] = function
        return type_

    # Who may be used

    def _active(self):
        return [local for local in self.variables if local not in self._frozen]

    def _movable(self):
        return [local for local in self._active() if local not in self.kept and local >= self._loop[0]]

    def _may_lend(self, local, region):
        """Every reference in it outlives the region, and the next round of a loop finds it free."""
        return region_of(self.variables[local]) <= region and (local >= self._loop[0] or region > self._loop[1])

    def _lend(self, place, shape, region):
        self._frozen[place.local] = region
        return self.let(MutRef(self._type(shape)), ir.Borrow(place, True))

    # Places

    def _require(self, condition):
        self._guarded = True
        self.unless(condition, self._exit)

    def _between(self, low, high):
        """A number from `low` to `high`, or else the step is skipped."""
        edge, sign = self._rng.choice([(low, "+"), (high, "-")])
        numbers = [ir.Place(local) for local in self._active() if self.variables[local] == NUMBER]
        chosen = self.compute(sign, edge, self._rng.choice([0, 0, 0, 1, 1, *numbers[:1]]))
        self._require(self.compute("&&", self.compute("<=", low, chosen), self.compute("<=", chosen, high)))
        return chosen

    def _range(self, place, shape):
        if shape[0] == "seq":
            return Range(place, shape[1], 0, self.let(INT, ir.Length(place)))
        start, stop = (self.let(INT, ir.Copy(place.then(ir.Field(index)))) for index in (1, 2))
        return Range(place.then(ir.Field(0), ir.DEREF), shape[2], start, stop)

    def _element(self, whole):
        return whole.place.then(ir.Index(self._between(whole.start, self.compute("-", whole.stop, 1)).local))

    def _find(self, wanted, allowed=lambda _: True):
        """A part of some variable. Those that hold references are likelier."""

        def leads(shape):
            return any(wanted(p) or (p[0] in ("tree", "nest") and wanted(("seq", p))) for p in within(shape))

        roots = [local for local in self._active() if allowed(local) and leads(self.variables[local])]
        if not roots:
            return None
        (root,) = self._rng.choices(roots, [1 + 5 * region_of(self.variables[local]) for local in roots])
        place, shape = ir.Place(root), self.variables[root]
        while True:
            if shape[0] in ("seq", "view", "box", "mut"):
                ways = [(0, 0, shape[-1])]
            else:
                fields = variants(shape) if len(shape) > 1 else []
                ways = [(variant, at, field) for variant, each in enumerate(fields) for at, field in enumerate(each)]
            ways = [way for way in ways if leads(way[2])]
            if wanted(shape) and (not ways or self._rng.random() < 0.6):
                return Part(place, shape)
            variant, at, inner = self._rng.choice(ways)
            if shape[0] in ("seq", "view"):
                place = self._element(self._range(place, shape))
            elif shape[0] in ("box", "mut"):
                place = place.then(ir.DEREF)
            else:
                if len(variants(shape)) > 1:
                    self._guarded = True
                    self.unless_variant(place, variant, self._exit)
                place = place.then(ir.Field(at, variant))
            shape = inner

    def _find_range(self, wanted=lambda _: True, allowed=lambda _: True):
        part = self._find(lambda shape: shape[0] in ("seq", "view") and wanted(shape[-1]), allowed)
        return part and self._range(*part)

    # Values

    def make(self, shape, depth=0, sparing=()):
        """A new local with a value of the shape. It takes or borrows no variable in `sparing`."""
        rng = self._rng
        ready = [local for local in self._movable() if self.variables[local] == shape and local not in sparing]
        if ready and rng.random() < 0.7:
            del self.variables[local := rng.choice(ready)]
            return ir.Place(local)
        if len(shape) == 1:
            constant = ir.Const(rng.random() < 0.5 if shape == FLAG else rng.randint(0, 9))
            return self._new(shape, ir.Arbitrary() if rng.random() < 0.15 else constant)
        if shape[0] in ("mut", "view"):
            return self._make_reference(shape, depth, sparing)
        if shape[0] == "seq" and is_copied(shape) and depth < 3 and (chance := rng.random()) < 0.3:
            if chance < 0.08 and shape[1] in (NUMBER, BYTE, FLAG):
                return self._new(shape, ir.Arbitrary())
            element = ir.Copy(self.make(shape[1], depth + 1, sparing))
            return self._new(shape, ir.Repeat(element, ir.Const(rng.randint(1, 4))))
        if shape[0] in ("seq", "box"):
            count = 1 if shape[0] == "box" else rng.choice([[1, 2, 3, 3], [1, 2, 2], [0, 1, 2], [0]][min(depth, 3)])
            variant, fields = 0, [shape[1]] * count
        else:
            variant = rng.choice([0, 1, 1]) % len(variants(shape))
            fields = variants(shape)[variant]
        made = [ir.Move(self.make(field, depth + 1, sparing)) for field in fields]
        return self._new(shape, ir.Build(tuple(made), variant))

    def _make_reference(self, shape, depth, sparing):
        kind, region, inner = shape
        target = inner if kind == "mut" else ("seq", inner)
        lenders = [at for at in self._active() if self.variables[at] == target and at not in sparing]
        lenders = [local for local in lenders if self._may_lend(local, region)]
        lender = ir.Place(self._rng.choice(lenders)) if lenders else self.make(target, depth, sparing)
        self.declare(lender, target)
        if kind == "mut":
            return self._lend(lender, target, region)
        length = self.let(INT, ir.Length(lender))
        return self._view(self._lend(lender, target, region), shape, 0, length)

    def _view(self, reference, shape, start, stop):
        return self._new(shape, ir.Build((ir.Move(reference), operand(start), operand(stop))))

    def _add(self, number):
        self.emit(ir.Assign, self._checksum, ir.Binary("+", ir.Copy(self._checksum), ir.Copy(number)))

    def _digest(self, place, shape, depth=0):
        """Add some of the value to the checksum."""
        if shape in (NUMBER, BYTE):
            self._add(self.compute("*", place, self._rng.randint(1, 5)))
        elif shape == FLAG:
            with self.skippable() as exit_:
                self.unless(place, exit_)
                self._add(self.let(INT, ir.Const(7)))
        elif shape[0] in ("box", "mut"):
            self._digest(place.then(ir.DEREF), shape[-1], depth)
        elif shape[0] in ("seq", "view"):
            whole = self._range(place, shape)
            self._add(whole.stop)
            if depth < 2:
                with self.skippable() as exit_:
                    self.unless(self.compute("<", whole.start, whole.stop), exit_)
                    index = self.compute(*self._rng.choice([("+", whole.start, 0), ("-", whole.stop, 1)]))
                    self._digest(whole.place.then(ir.Index(index.local)), whole.element, depth + 1)
        else:
            for variant, fields in enumerate(variants(shape)):
                with self.skippable() as exit_:
                    if len(variants(shape)) > 1:
                        self.unless_variant(place, variant, exit_)
                    for at, field in enumerate(fields):
                        self._digest(place.then(ir.Field(at, variant)), field, depth)

    def _digest_all(self, dying):
        """Not all that hold references, so that some of those die while they are lent out."""
        for local in sorted(dying):
            if local not in self._frozen and (not region_of(self.variables[local]) or self._rng.random() < 0.3):
                self._digest(ir.Place(local), self.variables[local])

    # Steps

    def step(self):
        self._shared.steps -= 1
        steps = [self._write] * 4 + [self._push, self._pop, self._truncate, self._swap, self._replace] * 2
        steps += [self._copy, self._copy_range, self._extend, self._compare, self._check, self._branch, self._repeat]
        steps += [self._call] + [self._open_region] * (30, 4, 2, 0)[self._region]
        if self._region:
            steps += [self._borrow, self._split, self._lend_each, self._gather, self._pop, self._truncate] * 3
        outer, first = (self._exit, self._guarded), len(self.locals)
        with self.skippable() as self._exit:
            self._guarded = False
            self._rng.choice(steps)()
            if self._guarded:
                self._steps(3 * any(local >= first for local in self._active()))
                self._forget(first)
        self._exit, self._guarded = outer

    def _steps(self, most):
        for _ in range(self._rng.randint(min(most, 1), most)):
            if self._shared.steps > -4:
                self.step()

    def _forget(self, first):
        dying = [local for local in self.variables if local >= first]
        self._digest_all(dying)
        for local in dying:
            del self.variables[local]

    def _open_region(self):
        self._region += 1
        self._rng.choice([self._gather, self._gather, self._borrow, self._split, self._lend_each])()
        self._steps(7)
        dying = [local for local, shape in self.variables.items() if region_of(shape) == self._region]
        self._digest_all(dying)
        for local in dying:
            del self.variables[local]
        self._frozen = {local: region for local, region in self._frozen.items() if region < self._region}
        self._region -= 1

    def _branch(self):
        if part := self._find(lambda shape: shape in (NUMBER, BYTE)):
            self._require(self.compute(self._rng.choice(["<", ">=", "!="]), part.place, self._rng.randint(0, 5)))
            self._steps(2)

    def _repeat(self):
        outer = self._loop
        with self.counting(0, 2):
            self._loop = (len(self.locals), self._region)
            self._steps(2)
            self._forget(self._loop[0])
        self._loop = outer

    def _call(self):
        passed = self._rng.sample(self._movable(), min(2, len(self._movable())))
        shapes = [self.variables.pop(local) for local in passed]
        callee = Body(self._shared, name := f"f{len(self._shared.functions)}", shapes, self._region)
        callee._steps(3)
        results = self._rng.sample(callee._active(), min(2, len(callee._active())))
        returned = self.local(callee.finish(results))
        self.emit(ir.Call, returned, name, tuple(ir.Move(ir.Place(local)) for local in passed))
        for at, local in enumerate(results):
            shape = callee.variables[local]
            self.declare(self._new(shape, ir.Move(returned.then(ir.Field(at)))), shape)
        self._add(returned.then(ir.Field(len(results))))

    def _check(self):
        if part := self._find(lambda shape: shape in (NUMBER, BYTE)):
            holds = ir.Copy(self.compute("!=", part.place, self._rng.randint(0, 9)))
            self.emit(*self._rng.choice([(ir.Assert, holds, "checked")] * 3 + [(ir.Assume, holds)]))

    def _write(self):
        if part := self._find(lambda shape: len(shape) == 1):
            changes = {NUMBER: ir.Binary("+", ir.Copy(part.place), ir.Const(self._rng.randint(10, 40)))}
            changes |= {BYTE: ir.Const(self._rng.randint(200, 255)), FLAG: ir.Not(ir.Copy(part.place))}
            self.emit(ir.Assign, part.place, changes[part.shape])

    def _replace(self):
        if part := self._find(lambda shape: len(shape) > 1):
            new = self.make(part.shape, 1, [part.place.local])
            if self._rng.random() < 0.5:
                self.emit(ir.Swap, part.place, new)
                self.declare(new, part.shape)
            else:
                self.emit(ir.Drop, part.place)
                self.emit(ir.Assign, part.place, ir.Move(new))

    def _copy(self):
        if part := self._find(is_copied):
            shared = self.let(SharedRef(self._type(part.shape)), ir.Borrow(part.place, False))
            self.declare(self._new(part.shape, ir.Copy(shared.then(ir.DEREF))), part.shape)

    def _find_vector(self, wanted=lambda _: True):
        part = self._find(lambda shape: shape[0] == "seq" and wanted(shape[1]) and region_of(shape))
        part = part or self._find(lambda shape: shape[0] == "seq" and wanted(shape[1]))
        return part and self._range(*part)

    def _push(self):
        if whole := self._find_vector():
            self.emit(ir.Push, whole.place, ir.Move(self.make(whole.element, 1, [whole.place.local])))

    def _pop(self):
        if whole := self._find_vector():
            self._require(self.compute(">", whole.stop, 0))
            self.emit(ir.Pop, popped := self.local(self._type(whole.element)), whole.place)
            self.declare(popped, whole.element)

    def _truncate(self):
        if whole := self._find_vector():
            self.emit(ir.Truncate, whole.place, ir.Copy(self._between(0, self.compute("-", whole.stop, 1))))

    def _swap(self):
        if whole := self._find_range():
            self.emit(ir.Swap, self._element(whole), self._element(whole))

    def _portions(self, *wholes):
        """A start in each, and a count that fits them all."""
        starts = [self._between(whole.start, self.compute("-", whole.stop, 1)) for whole in wholes]
        rooms = [self.compute("-", whole.stop, start) for whole, start in zip(wholes, starts, strict=True)]
        count = self._between(1, rooms[0])
        self._require(self.compute("<=", count, rooms[-1]))
        return map(ir.Copy, (*starts, count))

    def _copy_range(self):
        if (whole := self._find_range(is_copied)) and (source := self._find_range(whole.element.__eq__)):
            start, source_start, count = self._portions(whole, source)
            self.emit(ir.CopyRange, whole.place, start, source.place, source_start, count)

    def _extend(self):
        if (whole := self._find_vector(is_copied)) and (source := self._find_range(whole.element.__eq__)):
            self.emit(ir.Extend, whole.place, source.place, *self._portions(source))

    def _compare(self):
        if (one := self._find_range(lambda shape: len(shape) == 1)) and (other := self._find_range(one.element.__eq__)):
            start, other_start, count = self._portions(one, other)
            self._digest(self.let(BOOL, ir.SameRange(one.place, start, other.place, other_start, count)), FLAG)

    # Steps that borrow

    def _lenders(self):
        region = self._rng.choice([self._region, self._region, max(1, self._region - 1)])
        return region, lambda local: self._may_lend(local, region)

    def _borrow(self):
        region, allowed = self._lenders()
        if part := self._find(lambda _: True, allowed):
            self.declare(self._lend(*part, region), ("mut", region, part.shape))

    def _gather(self):
        """A new value that holds references."""
        target = self._rng.choice([NUMBER, NUMBER, *(self.variables[local] for local in self._active())])
        leaf = (self._rng.choice(["mut", "mut", "mut", "view"]), self._region, target)
        shape = ("seq", random_shape(self._rng, self._rng.choice([0, 0, 1, 1, 2]), leaf))
        self.declare(self.make(shape), shape)

    def _split(self):
        region, allowed = self._lenders()
        if whole := self._find_range(allowed=allowed):
            middle = self._between(whole.start, whole.stop)
            halves = [self.local(MutRef(Seq(self._type(whole.element)))) for _ in range(2)]
            self.emit(ir.Split, *halves, whole.place, ir.Copy(middle))
            self._frozen[whole.place.local], shape = region, ("view", region, whole.element)
            self.declare(self._view(halves[0], shape, whole.start, middle), shape)
            self.declare(self._view(halves[1], shape, middle, whole.stop), shape)

    def _lend_each(self):
        """Collect a reference to each element, as `iter_mut` gives them."""
        region, allowed = self._lenders()
        if whole := self._find_range(allowed=allowed):
            shape = ("seq", ("mut", region, whole.element))
            source, collected = self._lend(whole.place, ("seq", whole.element), region), self._new(shape, ir.Build(()))
            with self.counting(whole.start, whole.stop) as index:
                each = self._new(shape[1], ir.Borrow(source.then(ir.DEREF, ir.Index(index.local)), True))
                self.emit(ir.Push, collected, ir.Move(each))
            self.declare(collected, shape)
