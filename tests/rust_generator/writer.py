"""Write one case: a function of three integers, and helpers of its own. `h` sums up all that a function sees."""

import random

from .expressions import Expressions
from .scope import Helper, Scope
from .text import Statement
from .types import CLOSURE, INT, places, random_type, wrapped

_PATTERNS = {
    "option": [("Some({})", (0,)), ("None", ())],
    "either": [("Either::Left({})", (0,)), ("Either::Right({})", (1,))],
    "list": [("List::Cons({}, {})", (0, 2)), ("List::Nil", ())],
    "tuple": [("({}, {})", (0, 1))],
    "pair": [("Pair {{ left: {}, right: {} }}", (0, 1))],
    "array": [("[{}, {}]", (0, 0))],
}
# `@` is the sequence, and `?` a new element.
_IN_PLACE = [
    ("reverse", "@.reverse();"),
    ("rotate", "if !@.is_empty() { @.rotate_left(1) }"),
    ("sort", "@.sort_by_key(|x| x.sum());"),
    ("element", "if @.len() > 1 { @[1] = ?; }"),
]
_RESIZING = [
    *[("push", "@.push(?);")] * 2,
    ("insert", "@.insert(0, ?);"),
    ("remove", "if !@.is_empty() { h += consume(@.remove(0), 2); }"),
    ("truncate", "@.truncate(1);"),
    ("retain", "@.retain(|x| x.sum() % 3 != 0);"),
    ("split_off", "h += consume(@.split_off(@.len() / 2), 2);"),
]
_LOOPS = [
    ("iter_mut", "for mut {} in {}.iter_mut()", "mut"),
    ("iter_mut", "for mut {} in {}.iter_mut().rev().skip(1)", "mut"),
    ("chunks_mut", "for mut {} in {}.chunks_mut(2)", "part"),
]
_EMPTYING = [
    ("drain", "for mut {} in {}.drain(..)", None),
    ("into_iter", "for mut {} in std::mem::take(&mut {})", None),
]
_OWNERS = ("a", "b", "c", "a + 10", "20 - b", "c - 30", "40", "a - b")
_DEEPEST = 3


def write_case(seed, sequences=False):
    """Items, of which the last is `fn case<seed>(a: i32, b: i32, c: i32) -> i32`."""
    return _Writer(seed, sequences).items()


class _Writer:
    def __init__(self, seed, sequences):
        self._seed, self._rng, self._sequences = seed, random.Random(seed), sequences
        self._scope = Scope(self._rng)
        self._expressions = Expressions(self._rng, self._scope, lambda: self._block(1))
        self._types = [INT, INT, wrapped("mut", INT), wrapped("mut", INT)]
        for _ in range(self._rng.randint(2, 4)):
            self._types.append(random_type(self._rng, self._types, sequences))
        if sequences:
            self._types.append(wrapped("vec", self._rng.choice(self._types[1:5])))
        self._depth, self._loops, self._result = 0, [], INT

    def items(self):
        helpers = [self._helper(f"helper{self._seed}0{number}") for number in range(self._rng.choice([0, 0, 1, 2]))]
        self._result, name = INT, f"case{self._seed}"
        owners = [(self._scope.name(), INT) for _ in _OWNERS]
        start = "".join(f" let mut {owner} = {input_};" for (owner, _), input_ in zip(owners, _OWNERS, strict=True))
        body = self._block(self._rng.randint(6, 14), *owners, declared=self._types[3:])
        head = f"pub fn {name}(a: i32, b: i32, c: i32) -> i32 {{ let mut h = 0;{start}"
        return [*helpers, Statement(head, body, "h }", declares=[name])]

    def _helper(self, name):
        scope = self._scope
        self._result = result = self._rng.choice(self._types)
        types = (self._rng.choice(self._types[2:]), self._rng.choice(self._types), result)
        parameters = [(scope.name(), type_) for type_ in types]
        written = [type_.written("'a", type_ != result) for type_ in types]
        listed = "".join(f", mut {each}: {type_}" for (each, _), type_ in zip(parameters, written, strict=True))
        body = self._block(self._rng.randint(2, 5), *parameters)
        scope.helpers.append(Helper(name, types, result))
        head = f"fn {name}<'a>(a: i32, b: i32, c: i32{listed}) -> {written[-1]} {{ let mut h = 0;"
        last = parameters[-1][0]
        return Statement(head, body, f"{last}.bump(h % 7); {last} }}", declares=[name])

    def _block(self, length, *bindings, declared=()):
        scope, known = self._scope, len(self._scope.variables)
        self._depth += 1
        with scope.nested(*bindings):
            body = [each for type_ in declared for each in scope.statement(lambda type_=type_: self._let(type_))]
            body += [each for _ in range(length * (self._depth <= _DEEPEST)) for each in scope.statement(self._any)]
            # Latest first, so that borrowers are done before their lenders are looked at.
            for variable in reversed(scope.variables[known:]):
                if variable.type == INT or self._rng.random() < 0.6:
                    body += scope.statement(lambda variable=variable: self._last_look(variable))
        self._depth -= 1
        return body

    def _last_look(self, variable):
        intact = [place for place in places(variable) if self._scope.is_intact(place)]
        if intact:
            self._scope.use(intact[0])
        if intact and variable.type == CLOSURE:
            return ["h += ", *self._expressions.closure_call(variable, 0), ";"]
        if intact and intact[0].type != INT and intact[0].writable and self._rng.random() < 0.5:
            return [f"{intact[0].text}.bump({self._rng.randint(1, 9)});"]
        return intact and [f"h += {self._rng.randint(1, 9)} * {intact[0].text}.sum();"]

    def _any(self):
        simple = {self._let: 4, self._overwrite: 6, self._update: 5, self._look: 3, self._swap: 4, self._give_away: 2}
        simple |= {self._two_phase: 3, self._call: 1, self._push: 1, self._destructure: 1}
        nested = {self._if: 3, self._match: 5, self._loop: 2, self._closure: 2, self._leave: 1 + 3 * bool(self._loops)}
        if self._sequences:
            simple |= {self._rearrange: 6, self._split: 3}
            nested |= {self._each: 5}
        ways = simple | (nested if self._depth < _DEEPEST else {})
        return self._rng.choices(list(ways), list(ways.values()))[0]()

    def _value(self, type_):
        return self._expressions.of(type_, 2 if self._depth < 2 else 1)

    def _short(self, *bindings):
        return self._block(self._rng.randint(1, 3), *bindings)

    def _let(self, type_=None):
        type_, name = type_ or self._rng.choice(self._types[1:]), self._scope.name()
        value = self._value(type_)
        self._scope.declare(name, type_)
        return [f"let mut {name}: {type_.written()} = ", *value, ";"]

    def _overwrite(self):
        scope = self._scope
        place = scope.find(lambda place: place.writable and place.type != INT, moved=True)
        if place:
            value = self._value(place.type)
            scope.refill(place)
            if "&mut" in place.type.written():
                scope.note("overwrite in a loop" if self._loops else "overwrite")
                scope.note("overwrite" if place.owned else "overwrite behind a reference")
            return [f"{place.text} = ", *value, ";"]

    def _update(self):
        place = self._scope.find(lambda place: place.writable and place.type == INT)
        return place and [place.text, self._rng.choice([" = ", " += ", " -= "]), *self._value(INT), ";"]

    def _look(self):
        if self._rng.random() < 0.04:
            return [f"assert!({self._expressions.condition()});"]
        return ["h += ", *self._value(INT), ";"]

    def _swap(self):
        one = self._scope.find(lambda place: place.writable and place.type != INT, lend=True)
        self._scope.note("swap")
        return one and [f"swap(&mut {one.text}, ", *self._value(wrapped("mut", one.type)), ");"]

    def _give_away(self):
        place = self._scope.find(lambda place: place.owned and place.type.borrows)
        if place:
            self._scope.move(place)
            if self._depth > 1:
                self._scope.note("conditional move")
            return [self._rng.choice(["drop({});", "h += consume({}, 3);", "{};"]).format(place.text)]

    def _two_phase(self):
        place = self._scope.find(lambda place: place.writable, lend=True)
        if place is None:
            return None
        self._scope.note("two-phase")
        read, other = f"{place.text}.sum() % 9", self._value(INT)
        argument = self._rng.choice(
            [
                [f"{read} + ", *other],
                [f"if {self._expressions.condition()} {{ {read} }} else {{ ", *other, " }"],
                ["{", self._block(1), f"{read} }}"],
                [f"(|| {read})()"],
            ]
        )
        calls = ["{}.bump(", "{0}.bumped({0}.sum() % 4).bump("] + ["add({}, "] * 3 * (place.type == self._types[2])
        return [self._rng.choice(calls).format(place.text), *argument, ");"]

    def _call(self):
        helpers = self._scope.helpers
        return helpers and ["h += consume(", *self._expressions.call(self._rng.choice(helpers), 1), ", 2);"]

    def _push(self):
        place = self._scope.find(lambda place: place.writable and place.type.kind == "list", lend=True)
        return place and [f"push(&mut {place.text}, ", *self._value(place.type.parts[0]), ");"]

    def _sequence(self):
        return self._scope.find(lambda place: place.writable and place.type.kind in ("vec", "part"), lend=True)

    def _rearrange(self):
        if not (place := self._sequence()):
            return None
        feature, call = self._rng.choice(_IN_PLACE + _RESIZING * (place.type.kind == "vec"))
        self._scope.note(feature)
        before, value, after = call.replace("@", place.text).partition("?")
        return [before, *(self._value(place.type.parts[0]) if value else []), after]

    def _split(self):
        if not (place := self._sequence()):
            return None
        names = self._scope.name(), self._scope.name()
        for name in names:
            self._scope.declare(name, wrapped("part", *place.type.parts))
        self._scope.note("split")
        return ["let (mut {}, mut {}) = halves(&mut {}[..]);".format(*names, place.text)]

    def _each(self):
        if not (place := self._sequence()):
            return None
        [element], label, name = place.type.parts, f"'l{len(self._loops)}", self._scope.name()
        feature, head, kind = self._rng.choice(_LOOPS + _EMPTYING * (place.type.kind == "vec"))
        self._scope.note(feature)
        self._loops.append(label)
        body = self._short((name, wrapped(kind, element) if kind else element))
        self._loops.pop()
        return [f"{label}: {head.format(name, place.text)} {{", body, "}"]

    def _if(self):
        test, moved = self._expressions.condition(), list(self._scope.moved)
        then, moved, self._scope.moved = self._short(), self._scope.moved, moved
        otherwise = self._short()
        self._scope.moved += moved
        return [f"if {test} {{", then, "} else {", otherwise, "}"]

    def _pattern(self, place, pattern, fields, modes):
        parts = dict(enumerate(place.type.parts)) | {2: wrapped("box", place.type)}
        words, bindings = [], []
        for field in fields:
            name, mode, type_ = self._scope.name(), self._rng.choice(modes), parts[field]
            words.append("_" if mode == "_" else f"{mode} {name}")
            if mode == "mut" and not type_.is_copied:
                self._scope.move(place)
            if mode != "_":
                kind = {"ref": "shared", "mut": None}.get(mode, "mut")
                bindings.append((name, wrapped(kind, type_) if kind else type_))
        return pattern.format(*words), bindings

    def _subject(self, kinds):
        """A place to match on, how it is written, and the ways in which a pattern may bind its fields."""
        place = self._scope.find(lambda place: place.type.kind in kinds and place.writable, lend=True)
        if place is None or self._rng.random() < 0.3:
            return place, place and f"&mut {place.text}", ["", "", "", "_"]
        return place, place.text, ["ref mut"] * 3 + ["ref", "_"] + ["mut"] * 2 * place.owned

    def _destructure(self):
        place, subject, modes = self._subject(("tuple", "pair", "array"))
        if place:
            pattern, bindings = self._pattern(place, *_PATTERNS[place.type.kind][0], modes)
            for binding in bindings:
                self._scope.declare(*binding)
            return [f"let {pattern} = {subject};"]

    def _match(self):
        place, subject, modes = self._subject(_PATTERNS)
        if place is None:
            return None
        arms, parts = _PATTERNS[place.type.kind], [f"match {subject} {{ "]
        for arm, guarded in [(arms[0], True)] * self._rng.choice([0, 1, 1, 2]) + [(arm, False) for arm in arms]:
            pattern, bindings = self._pattern(place, *arm, modes)
            if guarded:
                tests = [f"{name}.sum() % 2 == 0" for name, _ in bindings] + [self._expressions.condition()]
                self._scope.note("guard with ref mut" if "ref mut" in pattern else "guard")
                pattern += f" if {self._rng.choice(tests)}"
            parts += [f"{pattern} => {{", self._short(*bindings), "} "]
        return [*parts, "}"]

    def _loop(self):
        label, counter = f"'l{len(self._loops)}", self._scope.name()
        self._scope.note("loop")
        self._loops.append(label)
        body = self._block(self._rng.randint(2, 4))
        self._loops.pop()
        bound = self._rng.choice(["2", "3", "b % 3 + 1"])
        if self._rng.random() < 0.4:
            return [f"{label}: for _ in 0..{bound} {{", body, "}"]
        return [f"let mut {counter} = 0; {label}: while {counter} < {bound} {{ {counter} += 1;", body, "}"]

    def _leave(self):
        test = f"if {self._expressions.condition()} {{"
        if self._loops:
            word = self._rng.choice(["break", "continue"])
            self._scope.note(word)
            return [test, self._block(1), f"{word} {self._rng.choice(self._loops)}; }}"]
        self._scope.note("return")
        return [test, self._block(1), "return ", *["h + "] * (self._result == INT), *self._value(self._result), "; }"]

    def _closure(self):
        name, parameter = self._scope.name(), self._scope.name()
        outer, self._loops, self._result = (self._loops, self._result), [], INT
        known = len(self._scope.used)
        body = self._short((parameter, INT))
        self._scope.lend(self._scope.used[known:])
        self._loops, self._result = outer
        self._scope.declare(name, CLOSURE)
        capture = self._rng.choice(["", "", "move "])
        self._scope.note(f"{capture}closure")
        return [f"let mut {name} = {capture}|mut {parameter}: i32| -> i32 {{ let mut h = 0;", body, "h };"]
