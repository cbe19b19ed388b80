"""The generator's account of variables and lifetimes. It shares nothing with the checker, so it can judge it."""

from contextlib import contextmanager
from itertools import count

from .types import lifetimes, own, unfold


class Program:
    def __init__(self, rng, steps):
        self.rng, self.steps = rng, steps
        self.texts, self.signatures, self.numbers = [], [], count(1)

    def fresh(self, stem):
        return f"{stem}{next(self.numbers)}"

    def spell(self, type_, unfolding=True):
        """One of the ways to write the type."""
        match type_:
            case ("list" | "tree", *_) if unfolding and self.rng.random() < 0.15:
                return self.spell(unfold(type_), False)
            case ("list", _, ("int",)) if self.rng.random() < 0.7:
                return "List"
            case ("list", _, ("mut", lifetime, ("int",))):
                return f"Refs<{lifetime}>"
            case ("list" | "tree" as kind, _, item):
                return f"(mu X. {'own X * ' * (kind == 'tree')}{self.spell(item, False)} * own X + unit)"
            case ("+", _, ("unit",), ("unit",)) if self.rng.random() < 0.8:
                return "bool"
            case (operator, _, left, right):
                return f"({self.spell(left, unfolding)} {operator} {self.spell(right, unfolding)})"
            case (kind, lifetime, target):
                return f"{kind}{f'<{lifetime}>' if lifetime else ''} {self.spell(target, unfolding)}"
        return type_[0]


class Context:
    """A function's text so far and its context there, with one method for each instruction."""

    def __init__(self, program, parameters, later, depth):
        self.program, self.rng, self.depth = program, program.rng, depth
        self.parameters, self.generics = parameters, later
        self.variables, self.frozen = dict(parameters), {}
        self.later = dict(later)  # each live lifetime, oldest first, and those known to outlast it
        self.mine = []  # the lifetimes that the innermost scope introduced, and so may borrow until
        self.pinned = set()  # the variables that must be left as they are, apart from their values
        self.lines = ["entry:"]

    def emit(self, instruction):
        self.lines.append(f"  {instruction};")

    def let(self, type_, right, *consumed, star="*", name=None):
        for variable in consumed:
            del self.variables[variable]
        reuse = consumed and self.rng.random() < 0.2
        name = name or (consumed[0] if reuse else self.program.fresh(type_[0][0]))
        self.emit(f"let {star}{name} = {right}")
        self.variables[name] = type_
        return name

    def pick(self, wanted=lambda type_: True, free=False):
        """An active variable, often a recent one, so that values are worked on further. A free one may be consumed."""
        usable = (name for name in self.variables if name not in self.frozen and not (free and name in self.pinned))
        names = [name for name in usable if wanted(self.variables[name])]
        return self.rng.choice(names[-2:] if self.rng.random() < 0.5 else names) if names else None

    @contextmanager
    def holding(self, *names):
        """Keep variables from being picked at all."""
        self.frozen.update(dict.fromkeys(names, "held"))
        yield
        for name in names:
            del self.frozen[name]

    def precedes(self, early, late):
        if early == late or (early not in self.generics and late in self.generics):
            return True
        return any(self.precedes(between, late) for between in self.later[early])

    def can_order(self, early, late):
        """Only a newer lifetime is put before an older one, so the order has no cycle."""
        ages = list(self.later)
        return self.precedes(early, late) or (early in self.mine and ages.index(early) > ages.index(late))

    def order(self, early, late):
        if not self.precedes(early, late):
            self.emit(f"{early} <= {late}")
            self.later[early] = [*self.later[early], late]

    def intro(self):
        lifetime = self.program.fresh("'l")
        self.emit(f"intro {lifetime}")
        self.later[lifetime] = []
        self.mine.append(lifetime)
        return lifetime

    def now(self, lifetime):
        for early in reversed(self.mine[:]):
            if early in self.mine and early != lifetime and self.precedes(early, lifetime):
                self.now(early)
        self.drop(*(name for name, type_ in self.variables.items() if lifetime in lifetimes(type_)))
        self.emit(f"now {lifetime}")
        self.mine.remove(lifetime)
        del self.later[lifetime]
        self.frozen = {name: until for name, until in self.frozen.items() if until != lifetime}

    def end_lifetimes(self):
        while self.mine:
            self.now(self.rng.choice(self.mine))

    def drop(self, *names):
        if names:
            self.emit(f"drop {', '.join(self.rng.sample(names, len(names)))}")
        for name in names:
            del self.variables[name]

    def can_borrow(self, type_, lifetime):
        """A lender whose type has the borrow's own lifetime would never thaw."""
        earlier = all(lifetime != late and self.can_order(lifetime, late) for late in lifetimes(type_))
        return type_[0] != "immut" and lifetime in self.mine and earlier

    def borrow(self, name, lifetime=None):
        type_ = self.variables[name]
        if lifetime is None:
            usable = [lifetime for lifetime in self.mine if self.can_borrow(type_, lifetime)]
            lifetime = usable[-1] if usable and self.rng.random() < 0.7 else self.intro()
        for late in lifetimes(type_):
            self.order(lifetime, late)
        self.frozen[name] = lifetime
        return self.let(("mut", lifetime, type_[2]), f"mutbor<{lifetime}> {name}", star="")

    def immut(self, name):
        self.emit(f"immut {name}")
        self.variables[name] = ("immut", *self.variables[name][1:])
        return name

    def box(self, name):
        return self.let(own(self.variables[name]), name, name)

    def deref(self, source, name=None):
        outer, inner = self.variables[source], self.variables[source][2]
        kinds = {outer[0], inner[0]}
        kind = "immut" if "immut" in kinds else "mut" if "mut" in kinds else "own"
        return self.let((kind, outer[1] or inner[1], inner[2]), f"*{source}", source, star="", name=name)

    def pair(self, left, right):
        type_ = ("*", "", self.variables[left][2], self.variables[right][2])
        return self.let(own(type_), f"(*{left}, *{right})", left, right)

    def split(self, source):
        kind, lifetime, (_, _, *parts) = self.variables.pop(source)
        names = [self.program.fresh(kind[0]) for _ in parts]
        self.emit(f"let (*{names[0]}, *{names[1]}) = *{source}")
        self.variables.update((name, (kind, lifetime, part)) for name, part in zip(names, parts, strict=True))
        return names

    def match(self, source):
        """Yields the payload of each arm in turn, with the context set to that arm's. The caller ends each arm."""
        kind, lifetime, target = self.variables.pop(source)
        arms = [(side, self.program.fresh(kind[0]), self.program.fresh("L")) for side in self.rng.sample([0, 1], 2)]
        cases = ", ".join(f"inj{side} *{payload} -> goto {label}" for side, payload, label in arms)
        self.emit(f"match *{source} {{ {cases} }}")
        before = dict(self.variables)
        for side, payload, label in arms:
            self.lines.append(f"{label}:")
            self.variables = {**before, payload: (kind, lifetime, unfold(target)[2 + side])}
            yield side, payload

    def finish(self, name, result):
        type_ = self.variables[result]
        self.drop(*(variable for variable in self.variables if variable != result))
        self.emit(f"return {result}")
        return self.text(name, type_)

    def text(self, name, result):
        spell = self.program.spell
        bounds = ", ".join(f"{early} <= {late}" for early, later in self.generics.items() for late in later)
        generics = f"<{', '.join(self.generics)}{' | ' * bool(bounds)}{bounds}>" if self.generics else ""
        parameters = ", ".join(f"{parameter}: {spell(type_)}" for parameter, type_ in self.parameters.items())
        return "\n".join([f"fn {name}{generics}({parameters}) -> {spell(result)} {{", *self.lines, "}\n"])
