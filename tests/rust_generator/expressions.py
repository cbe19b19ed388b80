"""Expressions of a wanted type. Each is a list of parts of a statement."""

from .types import CLOSURE, INT, wrapped

_BUILT = {
    "box": [("Box::new(", 0, ")")],
    "option": [("Some(", 0, ")")] * 4 + [("None",)],
    "list": [
        ("List::Cons(", 0, ", Box::new(List::Nil))"),
        ("List::Cons(", 0, ", Box::new(List::Cons(", 0, ", Box::new(List::Nil))))"),
    ],
    "array": [("[", 0, ", ", 0, "]")],
    "tuple": [("(", 0, ", ", 1, ")")],
    "pair": [("Pair { left: ", 0, ", right: ", 1, " }")],
    "tagged": [("Tagged(", 0, ", ", 1, ")")],
    "either": [("Either::Left(", 0, ")"), ("Either::Right(", 1, ")")],
    "vec": [("vec![", 0, "]"), ("vec![", 0, ", ", 0, "]"), ("vec![", 0, ", ", 0, ", ", 0, "]"), ("Vec::new()",)],
}


class Expressions:
    def __init__(self, rng, scope, block):
        """`block` writes a few statements, for use inside an expression."""
        self._rng, self._scope, self._block = rng, scope, block

    def of(self, type_, depth=2):
        ways = [self._place] * 3 + [self._built] * 4
        if depth > 0:
            ways += [self._branch, self._replaced, self._unwrapped, self._returned, self._returned, self._after]
            ways += [self._computed] * 6 * (type_ == INT) + [self._lent] * 3 * (type_.kind == "mut")
        while not (parts := self._rng.choice(ways)(type_, depth - 1)):
            pass
        return parts

    def condition(self):
        place = self._rng.random() < 0.5 and self._scope.find(lambda place: place.type == INT)
        left = place.text if place else self._rng.choice("abc")
        return left + self._rng.choice([" > 0", " < b", " % 2 == 0", " != c", " >= a || c < 0", " <= 3 && b > -2"])

    def index(self):
        return f"({self.condition()}) as usize"

    def _place(self, type_, depth):
        place = self._scope.find(
            lambda place: place.type == type_ and (type_.is_copied or place.owned or type_.kind == "mut")
        )
        if place is None:
            return None
        if type_.is_copied:
            return [place.text]
        if type_.kind == "mut" and (not place.owned or self._rng.random() < 0.6):
            self._scope.lend([(*place.path, "*")])
            return [f"&mut *{place.text}"]
        self._scope.move(place)
        return [f"{{ {place.text} }}"]  # braces force a move where a reborrow would do

    def _built(self, type_, depth):
        if type_ == INT:
            return [self._rng.choice(["a", "b", "c", f"({self._rng.randint(-9, 9)}i32)"])]
        if type_.kind in ("mut", "shared"):
            return ["&mut " if type_.kind == "mut" else "&", self._lender(type_.parts[0], type_.kind == "mut")]
        if type_.kind == "part":
            return [self._part(type_)]
        fields = (*type_.parts, INT)
        form = self._rng.choice(_BUILT[type_.kind])
        return [part for item in form for part in ([item] if isinstance(item, str) else self.of(fields[item], depth))]

    def _part(self, type_):
        whole = wrapped("vec", *type_.parts)
        holders = (whole, type_, wrapped("array", *type_.parts))
        place = self._scope.find(lambda place: place.type in holders and place.writable, lend=True)
        lender = place.text if place else self._scope.hoist(whole, lambda: self.of(whole, 0))
        self._scope.note("subslice")
        form = self._rng.choice(["&mut {0}[..]", "tail(&mut {0}[..])", "half(&mut {0}[..], {1})"])
        return form.format(lender, self.condition())

    def _lender(self, type_, writable):
        indexed = self._rng.random() < 0.5
        array = self._scope.find(lambda place: indexed and place.type == wrapped("array", type_), lend=True)
        if array:
            self._scope.note("index")
            return f"{array.text}[{self.index()}]"
        place = self._scope.find(lambda place: place.type == type_ and place.writable >= writable, lend=True)
        if place is None or (type_ != INT and self._rng.random() < 0.15):
            return self._scope.hoist(type_, lambda: self.of(type_, 0))
        self._scope.note("reborrow" if "*" in place.path else "borrow")
        return place.text

    def _branch(self, type_, depth):
        one, other = self.of(type_, depth), self.of(type_, depth)
        if self._rng.random() < 0.3:
            return [f"choose::<{type_.written()}>({self.condition()}, ", *one, ", ", *other, ")"]
        return [f"(if {self.condition()} {{ ", *one, " } else { ", *other, " })"]

    def _after(self, type_, depth):
        return ["({", self._block(), *self.of(type_, depth), " })"]

    def _replaced(self, type_, depth):
        place = self._scope.find(lambda place: place.type == type_ and place.writable, lend=True)
        if place:
            self._scope.note("replace")
            return [f"replace(&mut {place.text}, ", *self.of(type_, depth), ")"]

    def _unwrapped(self, type_, depth):
        holders = (wrapped("option", type_), wrapped("list", type_), wrapped("vec", type_))
        place = self._scope.find(lambda place: place.type in holders and place.writable)
        if place:
            self._scope.note("take")
            taken = {"option": "{}.take()", "list": "pop(&mut {})", "vec": "{}.pop()"}[place.type.kind]
            return [f"{taken.format(place.text)}.unwrap_or(", *self.of(type_, depth), ")"]

    def _returned(self, type_, depth):
        helpers = [helper for helper in self._scope.helpers if helper.result == type_]
        return helpers and self.call(self._rng.choice(helpers), depth)

    def call(self, helper, depth):
        self._scope.note("call")
        arguments = [part for type_ in helper.parameters for part in (", ", *self.of(type_, depth))]
        return [f"{helper.name}(b, c, a", *arguments, ")"]

    def _lent(self, type_, depth):
        """A reference that comes back from a call."""
        [target] = type_.parts
        forms = {
            target: "larger(&mut {}, ",
            wrapped("list", target): "head_or(&mut {}, ",
            wrapped("option", target): "{}.as_mut().unwrap_or(",
            wrapped("option", type_): "{}.as_mut().map(|r| &mut **r).unwrap_or(",
            type_: "larger(inner(&mut {}), ",
            wrapped("vec", target): "{}.get_mut(1).unwrap_or(",
            wrapped("part", target): "{}.iter_mut().next_back().unwrap_or(",
        }
        place = self._scope.find(lambda place: place.type in forms and place.writable, lend=True)
        if place:
            self._scope.note("returned reference")
            return [forms[place.type].format(place.text), *self.of(type_, depth), ")"]

    def _computed(self, type_, depth):
        rng = self._rng
        if place := rng.random() < 0.5 and self._scope.find(lambda place: True, closures=True):
            return self.closure_call(place, depth) if place.type == CLOSURE else [f"{place.text}.sum()"]
        if rng.random() < 0.5:
            return ["(", *self.of(INT, depth), rng.choice([" + ", " - "]), *self.of(INT, depth), ")"]
        feature, ending = rng.choice(
            [("division", f" {sign} {divisor}") for sign in "/%" for divisor in (-3, 2, 5)]
            + [("cast", f" as {narrow} as i32") for narrow in ("u8", "i8", "u32", "i64")]
        )
        self._scope.note(feature)
        return ["(", *self.of(INT, depth), f"{ending})"]

    def closure_call(self, place, depth):
        feature, start = self._rng.choice(
            [
                ("closure call", "{}("),
                ("closure call", "{}("),
                ("Fn", "call_shared(&{}, "),
                ("FnMut", "call_twice(&mut {}, "),
                ("FnOnce", "call_once({}, "),
            ]
        )
        self._scope.note(feature)
        if feature == "FnOnce":
            self._scope.move(place)
        return [start.format(place.text), *self.of(INT, depth), ")"]
