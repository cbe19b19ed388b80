"""Programs that move and drop values with destructors, trait objects, cells and guards. `owners.rs` has the types.

Little heed is paid to what has moved: rustc strikes out what it objects to.
"""

import random
import re
from contextlib import suppress
from itertools import count
from pathlib import Path

from .floats import float_statement
from .text import Statement

OWNERS = Path(__file__).with_name("owners.rs").read_text(encoding="utf-8")
_TYPES = {
    "shared": "Rc<RefCell<N>>",
    "object": "Box<dyn Look>",
    "thunk": "Box<dyn FnOnce() -> i32>",
    "n": "N",
    "duo": "Duo",
    "shell": "Shell",
    "option": "Option<N>",
    "guard": "Guard",
    "vec": "Vec<N>",
    "cell": "Cell<Option<N>>",
    "counted": "Rc<dyn Look>",
    "writer": "RefMut<N>",
    "weak": "Weak<RefCell<N>>",
    "reader": "Ref<N>",
}

# In a form, `$kind` is a value of that kind, `@kind` a variable, and `#` a new number.
_VALUES = {
    "n": ["N(#)"],
    "duo": ["Duo { left: $n, right: Box::new($n) }"],
    "shell": ["Shell($n, $option)"],
    "option": ["Some($n)", "Some($n)", "None", "@vec.pop()", "@cell.take()"],
    "vec": ["vec![$n, $n]", "$option.into_iter().collect()"],
    "object": ["Box::new($n)", "Box::new($duo)", "Box::new($shell)", "Box::new($shared)"],
    "thunk": [
        "{ let held = $n; Box::new(move || held.look()) }",
        "{ let held = $duo; Box::new(|| { consume(held.left); # }) }",
    ],
    "counted": ["Rc::new($shell)", "@counted.clone()"],
    "shared": ["Rc::new(RefCell::new($n))", "@shared.clone()"],
    "weak": ["Rc::downgrade(&@shared)", "Weak::new()"],
    "cell": ["Cell::new($option)"],
}
_LENT = {
    "guard": "Guard(&mut owner, #)",
    "reader": "if let Ok(guard) = @shared.try_borrow() { guard } else { return }",
    "writer": "@shared.borrow_mut()",
}
_STATEMENTS = [
    *[("look", "note(@any.look());")] * 5,
    *[("look", "note(@shared.look());"), ("look", "note(owner);")] * 2,
    *(("move", "consume(@any);"), ("move", "drop(@any);"), ("forget", "std::mem::forget(@any);")),
    *(("temporary", "note($duo.look() + $shell.look());"), ("temporary", "let _ = $n;")),
    *(("partial move", "consume(@duo.left);"), ("partial move", "consume(*@duo.right);")),
    *(("field", "@duo.left = $n;"), ("field", "*@duo.right = $n;"), ("field", "@shell.1 = $option;")),
    *(
        ("pattern", "if let Some(held) = @option { note(held.0); }"),
        ("pattern", "let Duo { right: _held, .. } = $duo;"),
    ),
    *(
        ("vector", "@vec.push($n);"),
        ("vector", "@vec.truncate(1);"),
        ("vector", "for held in @vec { if held.0 % 2 == 0 { break } }"),
    ),
    *(("object", "note(@object.finish());"), ("object", "note(@thunk());")),
    *(("cell", "if let Ok(mut held) = @shared.try_borrow_mut() { *held = $n; }"), ("cell", "@cell.set($option);")),
    *(("guard", "*@writer = $n;"), ("guard", "*@guard.0 += #;"), ("count", "consume(Rc::try_unwrap(@shared).ok());")),
]


def write_owners(seed, floats=False):
    """One item, `fn case<seed>(a: i32, b: i32, c: i32) -> i32`."""
    name, body = f"case{seed}", _Writer(random.Random(seed), floats).block(16, 0)
    head = f"pub fn {name}(a: i32, b: i32, c: i32) -> i32 {{ LOG.set(0); let mut owner = a; (|| {{"
    return [Statement(head, body, "})(); note(owner); LOG.get() }", declares=[name])]


class _Missing(Exception):
    """There is no variable of the kind."""


class _Writer:
    def __init__(self, rng, floats):
        self.on_floats = [lambda: float_statement(rng)] * 4 * floats
        self.rng, self.numbers, self.variables, self.loops = rng, count(10), [], 0

    def variable(self, kind):
        names = [name for name, its in self.variables if kind in ("any", its)]
        if not names:
            raise _Missing
        return self.rng.choice(names[-4:])

    def value(self, kind):
        moves = self.rng.random() < 0.15 and any(its == kind for _, its in self.variables)
        return self.variable(kind) if moves else self.filled(self.rng.choice(_VALUES[kind]))

    def filled(self, form):
        def fill(found):
            return (
                self.value(found[1]) if found[1] else self.variable(found[2]) if found[2] else str(next(self.numbers))
            )

        return re.sub(r"\$(\w+)|@(\w+)|#", fill, form)

    def block(self, length, depth):
        known, statements = len(self.variables), []
        ways = [self.declare] * 5 + [self.plain] * 8 + [self.assign, self.lend, self.lend, self.leave]
        ways += self.on_floats
        while len(statements) < length:
            with suppress(_Missing):
                nests = depth < 2 and self.rng.random() < 0.2
                statements.append(self.nested(depth + 1) if nests else self.rng.choice(ways)())
        del self.variables[known:]
        return statements

    def declared(self, kind, value, feature):
        self.variables.append((name := f"v{next(self.numbers)}", kind))
        return Statement(f"let mut {name}: {_TYPES[kind]} = {value};", declares=[name], features=[feature])

    def declare(self):
        kind = self.rng.choice([*_VALUES, "shared", "shared", "duo"])
        return self.declared(kind, self.value(kind), "dyn" if "dyn" in _TYPES[kind] else "value")

    def lend(self):
        kind = self.rng.choice(list(_LENT))
        return self.declared(kind, self.filled(_LENT[kind]), kind)

    def assign(self):
        kind = self.rng.choice(list(_VALUES))
        return Statement(f"{self.variable(kind)} = {self.value(kind)};", features=["assignment"])

    def plain(self):
        feature, form = self.rng.choice(_STATEMENTS)
        return Statement(self.filled(form), features=[feature])

    def condition(self):
        return self.rng.choice(("a > 0", "b > 2", "c < 0", "a < b", "c % 2 == 0"))

    def leave(self):
        word = self.rng.choice(("break", "continue")) if self.loops else "return"
        return Statement(f"if {self.condition()} && {self.condition()} {{ {word} }}", features=[word])

    def nested(self, depth):
        if self.rng.random() < 0.7:
            return Statement(f"if {self.condition()} {{", self.block(4, depth), "} else {", self.block(2, depth), "}")
        self.loops += 1
        body = self.block(4, depth)
        self.loops -= 1
        return Statement("for _ in 0..2 {", body, "}", features=["loop"])
