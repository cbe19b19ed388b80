"""Programs in which it is hard to tell what a name means: impls that nearly overlap, and items that shadow others.

Every function gives a number of its own, and a case adds up those that it reaches. Most items and calls are written
blindly, and rustc strikes out those that conflict or resolve to nothing.
"""

import random
from itertools import count

from .text import Statement

# The library's names are here so that the program's own shadow them.
_STRUCTS = ("A", "B", "T", "Option", "Vec", "Range", "Add", "String")
_TRAITS = ("Tag", "Mark", "Clone", "Iterator", "Into")
_METHODS = ("id", "id", "len", "clone", "max", "count")
_FUNCTIONS = ("f", "drop", "swap", "core")
_MODULES = ("m", "mem", "core")
_WRAPPERS = [
    ("&{}", "&{}"),
    ("&mut {}", "&mut {}"),
    ("::std::boxed::Box<{}>", "::std::boxed::Box::new({})"),
    ("::std::option::Option<{}>", "::std::option::Option::Some({})"),
    ("::std::vec::Vec<{}>", "vec![{}]"),
    ("[{}; 1]", "[{}]"),
    ("({}, u8)", "({}, 0u8)"),
    ("W<{}>", "W({})"),
]
_PLAIN = [("u8", "1u8"), ("i32", "a"), ("&str", '"x"'), ("()", "()")]


def write_dispatch(seed):
    """Items, of which the last is `fn case<seed>(a: i32, b: i32, c: i32) -> i32`."""
    writer, name = _Writer(random.Random(seed)), f"case{seed}"
    module = Statement(f"mod of_{name} {{ pub struct W<X>(pub X);", writer.module(), "}")
    return [module, Statement(f"pub fn {name}(a: i32, b: i32, c: i32) -> i32 {{ of_{name}::run(a) }}", declares=[name])]


class _Writer:
    def __init__(self, rng):
        self.rng, self.numbers = rng, count(1)
        self.structs, self.traits = rng.sample(_STRUCTS, 3), rng.sample(_TRAITS, 2)
        self.method, self.function, self.inner = (rng.choice(names) for names in (_METHODS, _FUNCTIONS, _MODULES))
        self.types = [(name, name) for name in self.structs] + rng.sample(_PLAIN, 2)
        for _ in range(6):
            (written, built), (type_, value) = rng.choice(_WRAPPERS), rng.choice(self.types)
            self.types.append((written.format(type_), built.format(value)))

    def module(self):
        items = [*map(self.struct, self.structs), *map(self.trait, self.traits), self.free()]
        items += [self.impl() for _ in range(14)] + self.generics()
        inner = [self.struct(self.structs[0]), self.trait(self.traits[0]), self.free(), self.impl(), self.impl()]
        items.append(Statement(f"pub mod {self.inner} {{ use super::*;", inner, "}"))
        return [*items, Statement("pub fn run(a: i32) -> i32 { let mut h = a;", self.block(30, 0), "h }")]

    def body(self):
        return f"-> i32 {{ {next(self.numbers)} }}"

    def struct(self, name):
        return Statement(f"pub struct {name};")

    def free(self):
        return Statement(f"pub fn {self.function}() {self.body()}")

    def trait(self, name):
        receiver = "&self" if name == self.traits[0] else "self"
        members = f"const N: i32 = {next(self.numbers)}; fn {self.method}({receiver}) -> i32 where Self: Sized"
        return Statement(f"pub trait {name} {{ {members} {{ {next(self.numbers)} + Self::N }} }}")

    def impl(self):
        rng, trait = self.rng, self.rng.choice(self.traits)
        if rng.random() < 0.15:
            subject, receiver = (
                rng.choice([*self.structs, "W<u8>", "W<i32>"]),
                rng.choice(("self", "&self", "&mut self")),
            )
            return Statement(f"impl {subject} {{ pub fn {self.method}({receiver}) {self.body()} }}")
        receiver = "&self" if trait == self.traits[0] else "self"
        members = [f"const N: i32 = {100 * next(self.numbers)};", f"fn {self.method}({receiver}) {self.body()}"]
        members = " ".join(member for member in members if rng.random() < 0.7)
        if rng.random() < 0.6:
            return Statement(f"impl {trait} for {rng.choice(self.types)[0]} {{ {members} }}", features=["impl"])
        parameter = rng.choice(("X", self.structs[0]))
        bound = rng.choice(("", ": ?Sized", ": Copy", *(f": {other}" for other in self.traits * 2)))
        subject = rng.choice([*_WRAPPERS, ("{}",)])[0].format(parameter)
        return Statement(f"impl<{parameter}{bound}> {trait} for {subject} {{ {members} }}", features=["generic impl"])

    def generics(self):
        (one, other), parameter, method = self.traits, self.structs[1], self.method
        return [
            Statement(f"fn first<{parameter}: {one}>(x: {parameter}) -> i32 {{ x.{method}() + {parameter}::N }}"),
            Statement(f"fn second(x: impl {other}) -> i32 {{ (|| {other}::{method}(x))() }}"),
            Statement(f"fn hidden(x: impl {one}) -> impl {one} {{ x }}"),
        ]

    def block(self, length, depth):
        return [self.nested(depth) if depth < 2 and self.rng.random() < 0.12 else self.use() for _ in range(length)]

    def nested(self, depth):
        rng, name = self.rng, self.rng.choice(self.structs)
        shadows = [
            [
                self.struct(name),
                Statement(f"impl {self.traits[0]} for {name} {{ const N: i32 = {next(self.numbers)}; }}"),
            ],
            [self.free()],
            [Statement(f"type {name} = {rng.choice(self.types)[0].replace('&', '&' + chr(39) + 'static ')};")],
            [Statement(f"use self::{self.inner}::{rng.choice((self.function, self.structs[0], self.traits[0]))};")],
            [Statement(f"let {self.function} = || {next(self.numbers)};")],
        ]
        items = [item for items in rng.sample(shadows, 2) for item in items]
        return Statement("{", items + self.block(6, depth + 1), "}", features=["shadow"])

    def use(self):
        (type_, value), trait, method = self.rng.choice(self.types), self.rng.choice(self.traits), self.method
        feature, call = self.rng.choice(
            [
                *[("method", f"({self.rng.choice(('', '', '&', '&&', '&mut '))}{value}).{method}()")] * 4,
                ("path", f"<{type_}>::{method}(&{value})"),
                ("path", f"{trait}::{method}(&{value})"),
                ("constant", f"<{type_} as {trait}>::N"),
                ("generic", f"first({value})"),
                ("generic", f"second({value})"),
                ("opaque", f"first(hidden({value}))"),
                ("through the library", f"[{value}].iter().map({self.traits[0]}::{method}).sum::<i32>()"),
                ("function", f"{self.function}()"),
                ("function", f"self::{self.inner}::{self.function}()"),
                ("method", f"self::{self.inner}::{self.structs[0]}.{method}()"),
            ]
        )
        return Statement(f"h = (h * 31 + {call}) % 1_000_003;", features=[feature])
