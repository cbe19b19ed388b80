"""Random types, and instructions that make a value of one."""

from .context import Context
from .types import BOOL, INT, POINTERS, UNIT, own, unfold


class Values(Context):
    """Makes values of a wanted type out of what is at hand."""

    def random_type(self, depth, usable):
        """`usable` are lifetimes, oldest first. What a reference points to lasts at least as long as it does."""
        kinds = ["int"] + ["+", "*", "*", "own", "list", "list", "tree", "bool"] * (depth > 0)
        kind = self.rng.choice(kinds + (["mut"] * (4 + 2 * depth) + ["immut"] * (1 + depth)) * bool(usable))
        if kind in ("mut", "immut"):
            age = self.rng.randrange(len(usable))
            return (kind, usable[age], self.random_type(depth - 1, usable[:age]) if depth > 0 else INT)
        if kind in ("int", "bool"):
            return INT if kind == "int" else BOOL
        return (kind, "", *(self.random_type(depth - 1, usable) for _ in range(2 if kind in "+*" else 1)))

    def build(self, type_, length=2):
        """A new variable of type `own type_`, or None where that would need a reference that cannot be had."""
        if type_ == INT:
            return self.arithmetic()
        if type_ == UNIT:
            return self.let(own(UNIT), "()")
        if type_ == BOOL and self.rng.random() < 0.8:
            return self.condition()
        if type_[0] in POINTERS:
            pointer = self.build(type_[2], length) if type_[0] == "own" else self.reference(type_)
            return pointer and self.box(pointer)
        if type_[0] == "*":
            left = self.build(type_[2], length)
            if left is None:
                return None
            with self.holding(left):
                right = self.build(type_[3], length)
            return right and self.pair(left, right)
        recursive = type_[0] != "+"
        side = int(length <= 0 or self.rng.random() < 0.2) if recursive else self.rng.randrange(2)
        payload = self.build(unfold(type_)[2 + side], length - {"list": 1, "tree": 2, "+": 0}[type_[0]])
        return payload and self.let(own(type_), f"inj{side}<{self.program.spell(type_)}> *{payload}", payload)

    def reference(self, type_):
        kind, lifetime, target = type_
        if name := self.pick(lambda other: other == type_, free=True):
            return name
        if not self.can_borrow(own(target), lifetime):
            return None
        lender = self.pick(lambda other: other[2] == target and self.can_borrow(other, lifetime)) or self.build(target)
        name = lender and self.borrow(lender, lifetime)
        return self.immut(name) if name and kind == "immut" else name

    def operand(self):
        name = self.pick(lambda type_: type_[2] == INT)
        return f"*{name}" if name and self.rng.random() < 0.85 else str(self.rng.randint(-4, 4))

    def arithmetic(self):
        operator = self.rng.choices(["+", "-", "*", "/", "%", "literal", "rand"], [6, 4, 1, 2, 2, 3, 0.5])[0]
        if operator in ("literal", "rand"):
            return self.let(own(INT), "rand()" if operator == "rand" else self.rng.randint(-9, 9))
        # Products stay linear, and so within the solvers' reach and OCaml's integers.
        variable = operator in "+-" or (operator != "*" and self.rng.random() < 0.1)
        right = self.operand() if variable else self.rng.choice([-3, -2, 2, 3])
        return self.let(own(INT), f"{self.operand()} {operator} {right}")

    def condition(self):
        roll = self.rng.random()
        if roll < 0.15:
            return self.let(own(BOOL), self.rng.choice(["true", "false", "rand<bool>()"]))
        if roll < 0.3:
            return self.let(own(BOOL), f"*{self.condition()} {self.rng.choice(['&&', '||'])} *{self.condition()}")
        comparison = self.rng.choice(["==", "!=", "<", "<=", ">", ">="])
        return self.let(own(BOOL), f"{self.operand()} {comparison} {self.operand()}")
