"""The random steps of a function: borrows, writes, branches, loops and calls."""

from contextlib import contextmanager

from .types import BOOL, INT, POINTERS, UNIT, copyable, lifetimes, own, rename, unfold, weight
from .values import Values


class Body(Values):
    """Takes random steps. Each leaves the pinned variables and the outer lifetimes as it found them."""

    def step(self):
        self.program.steps -= 1
        nested = 1 if self.depth < 3 and self.program.steps > 0 else 0
        odds = {self.lend: 5, self.write: 6, self.take_apart: 7, self.compose: 4, self.exchange: 3, self.wrap: 2}
        odds |= {self.share: 2, self.duplicate: 1, self.shorten: 1, self.release: 2, self.test: 1, self.draw: 0.3}
        odds |= {self.branch: 3 * nested, self.call: 2.5 * nested, self.loop: nested, self.walk: 2 * nested}
        while not self.rng.choices(list(odds), list(odds.values()))[0]():
            pass

    def steps(self, most):
        for _ in range(self.rng.randint(1, most) if self.program.steps > 0 else 0):
            self.step()

    def lend(self):
        name = self.pick(lambda type_: type_[0] != "immut" and weight(type_) < 16)
        return name and self.borrow(name)

    def write(self, name=None):
        """Swap a new value in behind a mutable reference."""
        name = name or self.pick(lambda type_: type_[0] == "mut")
        if name and self.variables[name][2] == INT:
            value = self.let(own(INT), f"*{name} {self.rng.choice('+-')} {self.operand()}")
        elif name:
            with self.holding(name):
                value = self.build(self.variables[name][2])
        if name and value:
            self.emit(f"swap(*{name}, *{value})")
        return name

    def exchange(self):
        name = self.pick(lambda type_: type_[0] == "mut" and lifetimes(type_[2]))
        name = name or self.pick(lambda type_: type_[0] == "mut")
        if name is None:
            return None
        with self.holding(name):
            target = self.variables[name][2]
            other = self.pick(lambda type_: type_[0] != "immut" and type_[2] == target) or self.build(target)
        if other:
            self.emit(f"swap(*{name}, *{other})")
        return True

    def take_apart(self):
        name = self.pick(lambda type_: type_[2][0] in ("*", *POINTERS), free=True)
        if name:
            self.write_through(self.open(name) if self.rng.random() < 0.6 else self.open_once(name))
        return name

    def open_once(self, name):
        return self.split(name) if self.variables[name][2][0] == "*" else [self.deref(name)]

    def open(self, name):
        if self.variables[name][2][0] not in ("*", *POINTERS):
            return [name]
        return [leaf for part in self.open_once(name) for leaf in self.open(part)]

    def write_through(self, names):
        for name in names:
            if self.variables.get(name, INT)[0] == "mut" and name not in self.frozen and self.rng.random() < 0.6:
                self.write(name)

    def compose(self):
        if not self.mine:
            self.intro()
        type_ = self.random_type(self.rng.randint(1, 2), self.mine[-2:])
        name = weight(type_) < 16 and self.build(type_)
        return name and (self.rng.random() < 0.5 or self.borrow(name))

    def wrap(self):
        name = self.pick(lambda type_: type_[0] != "own" and weight(type_) < 12, free=True)
        return name and self.borrow(self.box(name))

    def share(self):
        """Weaken a reference, by preference one to something compound, and read what is inside."""
        name = self.pick(lambda type_: type_[0] != "immut" and type_[2] not in (INT, UNIT))
        name = self.borrow(name) if name else self.pick(lambda type_: type_[0] == "mut", free=True)
        if name and self.rng.random() < 0.3:
            name = self.borrow(self.box(self.immut(name)))
        for leaf in self.open(self.immut(name)) if name else ():
            if copyable(self.variables[leaf][2]):
                self.let(own(self.variables[leaf][2]), f"copy *{leaf}")
        return name

    def duplicate(self):
        name = self.pick(lambda type_: copyable(type_[2]) and type_[2] not in (INT, UNIT, BOOL))
        name = name or self.pick(lambda type_: type_[2] == INT)
        return name and self.let(own(self.variables[name][2]), f"copy *{name}")

    def shorten(self):
        name = self.pick(lifetimes, free=True)
        if name is None or not self.mine:
            return None
        early = self.rng.choice(self.mine)

        def shortened(type_):
            if len(type_) == 1:
                return type_
            kind, lifetime, *parts = type_
            if lifetime and self.can_order(early, lifetime):
                self.order(early, lifetime)
                lifetime = early
            return (kind, lifetime, *(parts if kind == "mut" else map(shortened, parts)))

        self.variables[name] = shortened(self.variables[name])
        self.emit(f"{name} as {self.program.spell(self.variables[name])}")
        return True

    def release(self):
        if self.mine and self.rng.random() < 0.6:
            self.now(self.rng.choice(self.mine))
        elif name := self.pick(lifetimes, free=True):
            self.drop(name)
        return True

    def test(self):
        holds = self.let(own(BOOL), f"{self.operand()} != {self.rng.choice([-7, -5, 5, 6])}")
        self.emit(f"{'assert' if self.rng.random() < 0.75 else 'assume'} *{holds}")
        self.drop(holds)
        return True

    def draw(self):
        type_ = self.random_type(1, [])
        return self.let(own(type_), f"rand<{self.program.spell(type_)}>()")

    @contextmanager
    def scope(self, given=()):
        """Inside, all is pinned but `given`. Afterwards those and all new variables are gone, unless pinned inside."""
        outer = self.pinned, self.mine, self.depth
        self.pinned, self.mine, self.depth = set(self.variables) - set(given), [], self.depth + 1
        yield
        self.end_lifetimes()
        self.record([name for name in self.variables if name not in self.pinned])
        self.drop(*(name for name in self.variables if name not in self.pinned))
        self.pinned, self.mine, self.depth = outer

    def record(self, names):
        """Add integers that are about to go to one that stays, so that a wrong value shows in the result."""
        numbers = [name for name in names if self.variables[name][2] == INT][:3]
        with self.holding(*names):
            total = self.pick(lambda type_: type_[0] != "immut" and type_[2] == INT)
        if numbers and total:
            lifetime = self.intro()
            reference = self.borrow(total, lifetime)
            for number in numbers:
                self.emit(f"swap(*{reference}, *{self.let(own(INT), f'*{reference} + *{number}')})")
            self.now(lifetime)

    def work(self, fallback, name):
        """Some steps, then bind `name` to any variable of the type of `fallback`, which is kept for want of another."""
        self.pinned.add(fallback)
        self.steps(4)
        self.end_lifetimes()
        self.pinned.remove(fallback)
        chosen = self.pick(lambda type_: type_ == self.variables[fallback], free=True)
        self.pinned.add(self.deref(self.box(chosen), name))

    def branch(self):
        """A match. Its arms may hand different references to the code after it."""
        sums = self.pick(lambda type_: unfold(type_[2])[0] == "+" and type_[2] != UNIT, free=True)
        source = sums if sums and self.rng.random() < 0.8 else self.condition()
        with self.holding(source):
            first = self.pick(lambda type_: type_[0] == "mut", free=True) or self.arithmetic()
            with self.holding(first):
                type_ = self.variables[first]
                second = self.reference(type_) if type_[0] == "mut" else None
        given = [first, *filter(None, [second])]
        join, result = self.program.fresh("L"), self.program.fresh("r")
        for arm, (side, payload) in enumerate(self.match(source)):
            with self.scope([payload, *given]):
                with self.holding(*given):
                    self.write_through(self.open(payload))
                self.work(given[side % len(given)], result)
            if arm == 0 or self.rng.random() < 0.5:
                self.emit(f"goto {join}")
        self.lines.append(f"{join}:")
        self.write_through([result])
        return True

    def loop(self):
        """Up to three rounds."""
        rounds = self.let(own(INT), f"{self.operand()} % 3" if self.rng.random() < 0.5 else self.rng.randint(1, 3))
        head, exit_ = self.program.fresh("L"), self.program.fresh("L")
        self.lines.append(f"{head}:")
        for side, unit in self.match(self.let(own(BOOL), f"*{rounds} > 0")):
            self.drop(unit)
            if side == 1:
                with self.holding(rounds), self.scope():
                    self.lend()
                    self.steps(4)
                less = self.let(own(INT), f"*{rounds} - 1")
                self.drop(rounds)
                self.deref(self.box(less), rounds)
            self.emit(f"goto {head if side == 1 else exit_}")
        self.lines.append(f"{exit_}:")
        return True

    def walk(self):
        """A loop that carries a pointer along a list, or along the right edge of a tree."""
        cursor = self.pick(lambda type_: type_[2][0] in ("list", "tree"))
        if cursor is None or (cursor in self.pinned and self.variables[cursor][0] == "immut"):
            return None
        if cursor in self.pinned:
            cursor = self.borrow(cursor)
        head, exit_ = self.program.fresh("L"), self.program.fresh("L")
        self.lines.append(f"{head}:")
        for side, payload in self.match(cursor):
            if side == 0:
                *items, tail = self.split(payload)
                if self.variables[tail][2][0] == "*":
                    *items, tail = *items, *self.split(tail)
                # Out of the body's reach, or it could make the list grow for ever.
                with self.holding(tail), self.scope(items):
                    self.write_through(self.open(items[-1]))
                    self.steps(2)
                self.deref(tail, cursor)
            else:
                self.drop(payload)
            self.emit(f"goto {exit_ if side == 1 else head}")
        self.variables.pop(cursor, None)
        self.lines.append(f"{exit_}:")
        return True

    def call(self):
        """Call an earlier function if its arguments can be had, else one written for the arguments at hand."""
        if not (self.program.signatures and self.rng.random() < 0.4 and self.call_again()):
            self.lend()
            arguments = []
            for wanted in (lambda type_: type_[0] == "mut", lifetimes, lambda _: True):
                with self.holding(*arguments):
                    arguments += filter(None, [self.pick(wanted, free=True)])
            self.call_new(arguments or [self.arithmetic()])
        return True

    def call_again(self):
        name, generics, types, result = self.rng.choice(self.program.signatures)
        renaming = dict.fromkeys(generics, self.intro())  # one lifetime meets every bound
        arguments = []
        for type_ in (rename(type_, renaming) for type_ in types):
            with self.holding(*arguments):
                arguments.append(self.build(type_[2]) if type_[0] == "own" else self.reference(type_))
            if arguments[-1] is None:
                return False
        self.invoke(name, renaming.values(), arguments, rename(result, renaming))
        return True

    def call_new(self, arguments):
        recursive = self.rng.random() < 0.35
        if recursive:
            arguments = [*arguments, self.let(own(INT), f"{self.operand()} % 3")]
        types = [self.variables[argument] for argument in arguments]
        actual = [lifetime for lifetime in self.later if any(lifetime in lifetimes(type_) for type_ in types)]
        formal = {lifetime: self.program.fresh("'p") for lifetime in actual}
        bounds = {formal[a]: [formal[b] for b in actual if a != b and self.precedes(a, b)] for a in actual}
        parameters = {self.program.fresh("p"): rename(type_, formal) for type_ in types}
        name, callee = self.program.fresh("f"), Body(self.program, parameters, bounds, self.depth + 1)
        result = callee.recursive_function(name) if recursive else callee.function(name)
        if not recursive:  # an arbitrary depth of recursion might not be small
            self.program.signatures.append((name, bounds, list(parameters.values()), result))
        self.invoke(name, actual, arguments, rename(result, {new: old for old, new in formal.items()}))

    def invoke(self, name, actual, arguments, type_):
        generics = f"<{', '.join(actual)}>" if actual else ""
        result = self.let(type_, f"{name}{generics}({', '.join(arguments)})", *arguments, star="")
        self.write_through([result])

    def function(self, name):
        """It returns a part of its first argument, or anything else of that type."""
        fallback, result = next(iter(self.parameters)), self.program.fresh("r")
        with self.scope(self.parameters):
            if self.rng.random() < 0.6:
                fallback = self.rng.choice(self.open(fallback))
            kind, lifetime, target = self.variables[fallback]
            shorter = [early for early, later in self.generics.items() if lifetime in later]
            if shorter and self.rng.random() < 0.7:
                self.variables[fallback] = (kind, self.rng.choice(shorter), target)
                self.emit(f"{fallback} as {self.program.spell(self.variables[fallback])}")
            self.work(fallback, result)
        type_ = self.variables[result]
        self.program.texts.append(self.finish(name, result))
        return type_

    def recursive_function(self, name):
        """Its last parameter counts down. It works on its arguments on the way in, and on the result on the way out."""
        *passed, fuel = self.parameters
        type_ = self.parameters[passed[0]]
        with self.holding(fuel), self.scope():
            self.write_through(passed)
            self.steps(3)
        for side, unit in self.match(self.let(own(BOOL), f"*{fuel} > 0")):
            fallback, result = passed[0], self.program.fresh("r")
            if side == 1:
                alike = [parameter for parameter in passed if self.parameters[parameter] == type_]
                turned = dict(zip(alike, reversed(alike), strict=True))
                arguments = [
                    *(turned.get(parameter, parameter) for parameter in passed),
                    self.let(own(INT), f"*{fuel} - 1"),
                ]
                call = f"{name}<{', '.join(self.generics)}>({', '.join(arguments)})"
                fallback = self.let(type_, call, *arguments, star="")
            self.drop(unit)
            with self.scope(self.variables):
                self.write_through([fallback])
                self.work(fallback, result)
            self.emit(f"return {result}")
        self.program.texts.append(self.text(name, type_))
        return type_
