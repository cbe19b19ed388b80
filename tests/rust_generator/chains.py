"""Chains of iterator adapters over closures and iterators that record each call. `chains.rs` has the recorders."""

import random
from pathlib import Path
from typing import NamedTuple

RECORDERS = Path(__file__).with_name("chains.rs").read_text(encoding="utf-8")
# What an iterator can do: go Backwards, tell its Exact length, be Cloned, and whether it is Finite.
ALL = frozenset("BECF")


class Chain(NamedTuple):
    text: str
    item: str
    able: frozenset

    def then(self, call, item=None, keeps=ALL, gains=""):
        return Chain(f"{self.text}.{call}", item or self.item, self.able & frozenset(keeps) | frozenset(gains))

    def can(self, letters):
        return self.able >= frozenset(letters)

    def backwards_if_exact(self):
        return ALL if self.can("E") else "CF"


def write_chain(seed, owning=False):
    """A function `case{seed}(a, b, c)`, whose result depends on every call that the library made.

    With `owning`, more of the items are `Loud`, to which a test can give a destructor.
    """
    return _Writer(random.Random(seed), owning).case(f"case{seed}")


class _Writer:
    def __init__(self, rng, owning):
        self.rng, self.owning, self.logs, self.borrowed = rng, owning, 0, []
        # The library's shortcuts need a whole chain with random access, which chance alone would seldom make.
        self.indexed = rng.random() < 0.4

    def case(self, name):
        chain = self.finite(self.chain(self.rng.randint(1, 4)))
        uses = [self.use(chain) for _ in range(self.rng.randint(0, 4))] + [self.ending(chain)]
        uses += [f"r{number}.next()" for number in reversed(range(len(self.borrowed)))]
        lines = [
            *(f"let mut l{number} = 0;" for number in range(self.logs)),
            "let (numbers, louds, mut total) = ([a as i64, 4, b as i64, c as i64], [Loud(1), Loud(5), Loud(2)], 0);",
            "{",
            *(f"    let mut r{number} = {text};" for number, text in enumerate(self.borrowed)),
            f"    let mut it = {chain.text};",
            *(f"    total = (total, {use}).code();" for use in uses),
            "}",
            *(f"total = (total, l{number}).code();" for number in range(self.logs)),
            "(total, tick()).code() as i32",
        ]
        return f"fn {name}(a: i32, b: i32, c: i32) -> i32 {{\n" + "".join(f"    {line}\n" for line in lines) + "}\n"

    def number(self, below=4):
        return f"small({self.rng.choice('abc')} + {self.rng.randrange(below)}, {below})"

    def distance(self):
        return "usize::MAX" if self.rng.random() < 0.04 else self.number()

    def log(self):
        self.logs += 1
        return f"Log(Some(&mut l{self.logs - 1}))"

    def closure(self, body="x", parameters="x", noted="x.code()"):
        return f"{{ let mut log = {self.log()}; move |{parameters}| {{ let x = log.note({noted}); {body} }} }}"

    def test(self):
        return self.closure(f"(x + {self.rng.choice('abc')} as i64) % 3 {self.rng.choice(('==', '!=', '!='))} 0")

    def maybe(self, **more):
        return self.closure(f"if (x + {self.rng.choice('abc')} as i64) % 4 == 0 {{ None }} else {{ Some(x) }}", **more)

    def probe(self):
        kind, lie = self.rng.choice(("Plain", "Plain", "Fused", "Keen", "Keen")), self.rng.choice((0, 0, 0, 0, 1, -1))
        fields = (
            f"front: 0, back: {self.number(7)} as i64, hole: {self.number(9)} as i64, lie: {lie}, log: {self.log()}"
        )
        return Chain(f"({kind} {{ {fields} }})", "i64", ALL)

    def source(self):
        if self.owning and self.rng.random() < 0.4:
            louds = f"(0..{self.number(7)} as i64).map(Loud).collect::<Vec<_>>().into_iter()"
            return Chain(self.rng.choice((louds, louds, "[3, 4, 5, 6].map(Loud).into_iter()")), "Loud", ALL)
        indexed = [
            lambda: Chain(f"({self.number(2)}..{self.number(9)})", "usize", ALL),
            lambda: Chain(f"(0..{self.number(9)}).map({self.closure()})", "i64", ALL),
            lambda: Chain(f"(0..7usize).map({self.closure()}).skip({self.number(8)})", "i64", ALL),
            lambda: Chain("numbers.iter().copied()", "i64", ALL - {"C"}),
            lambda: Chain("louds.iter().cloned()", "Loud", ALL - {"C"}),
            lambda: Chain("numbers.into_iter()", "i64", ALL - {"C"}),
            lambda: Chain(f"numbers[{self.number(5)}..].to_vec().into_iter()", "i64", ALL),
            lambda: Chain(f"numbers.{self.rng.choice(('chunks', 'windows'))}({self.number()} + 1)", "&[i64]", ALL),
        ]
        others = [
            *[self.probe] * 8,
            lambda: Chain("[Loud(3), Loud(4)].into_iter()", "Loud", ALL - {"C"}),
            lambda: Chain(f"vec![Loud(3); {self.number(5)}].into_iter()", "Loud", ALL),
            lambda: Chain(f"(1..={self.number(7)})", "usize", ALL - {"E"}),
            lambda: Chain(f"({self.number()}..)", "usize", frozenset("C")),
            lambda: Chain("(a > 0).then_some(Loud(3)).into_iter()", "Loud", ALL),
            lambda: Chain("std::iter::once(Loud(3))", "Loud", ALL),
            lambda: Chain(f"std::iter::once_with({self.closure(parameters='', noted='1')})", "i64", ALL),
            lambda: Chain(f"std::iter::repeat_with({self.closure(parameters='', noted='1')})", "i64", frozenset("C")),
            lambda: Chain("std::iter::repeat(Loud(3))", "Loud", frozenset("BC")),
            lambda: Chain(f"std::iter::repeat(Loud(3)).take({self.number(6)})", "Loud", ALL),
            lambda: Chain(f"std::iter::repeat_n(Loud(3), {self.number(6)})", "Loud", ALL),
            lambda: Chain(
                f"std::iter::successors(Some(1), {self.maybe(parameters='x: &i64', noted='x + 1')})",
                "i64",
                frozenset("CF"),
            ),
        ]
        return self.rng.choice(indexed if self.indexed else indexed + others)()

    def chain(self, length):
        chain = self.source()
        for left in range(length, 0, -1):
            chain = self.adapted(chain, left - 1)
        return chain

    def finite(self, chain):
        return chain if chain.can("F") else chain.then(f"take({self.number(8)})", keeps="C", gains="F")

    def numbers(self, chain):
        return chain if chain.item == "i64" else chain.then("map(|x| x.code())", "i64")

    def zipped(self, chain, depth):
        other = self.chain(self.rng.randint(0, min(depth, 2)))
        chain, other = (chain, other) if self.rng.random() < 0.5 else (other, chain)
        able = chain.able & other.able
        able = (able if "E" in able else able - {"B"}) | (chain.able | other.able) & {"F"}
        return Chain(f"{chain.text}.zip({other.text})", f"({chain.item}, {other.item})", able)

    def chained(self, chain, depth):
        other = self.chain(self.rng.randint(0, min(depth, 1)))
        if other.item != chain.item:
            chain, other = self.numbers(chain), self.numbers(other)
        return chain.then(f"chain({other.text})", keeps=other.able - {"E"})

    def flattened(self, chain):
        part, keeps = self.rng.choice(
            [
                ("0..x % 3", "BCF"),
                ("[x, 1]", "BF"),
                ("[x]", "BF"),
                *[("vec![Loud(x), Loud(1)]", "BF"), ("(x % 2 == 0).then(|| Loud(x))", "BF")] * 2 * self.owning,
                ("(x % 2 == 0).then_some(x)", "BCF"),
                ("Plain { front: 0, back: x % 4, hole: 2, lie: 0, log: Log(None) }", "BCF"),
                ("Keen { front: 0, back: x % 3, hole: 9, lie: 0, log: Log(None) }", "BCF"),
            ]
        )
        call = self.rng.choice(("flat_map({})", "map({}).flatten()")).format(self.closure(part))
        return self.finite(chain).then(call, "Loud" if "Loud" in part else "i64", keeps)

    def lent(self, chain):
        self.borrowed.append(self.finite(chain).text)
        return Chain(f"r{len(self.borrowed) - 1}.by_ref()", chain.item, self.finite(chain).able - {"C"})

    def adapted(self, chain, depth):
        if self.owning and self.rng.random() < 0.25:
            chain = chain.then(f"map({self.closure('Loud(x)')})", "Loud")
        exact, finite = chain.backwards_if_exact(), self.finite(chain)
        indexed = [
            *[lambda: self.zipped(chain, depth)] * 3,
            lambda: chain.then(f"map({self.closure()})", "i64"),
            lambda: chain.then("enumerate()", f"(usize, {chain.item})", exact),
            lambda: finite.then(f"skip({self.distance()})", keeps=exact),
            lambda: chain.then("fuse()"),
        ]
        counted = [
            lambda: chain.then(f"take({self.number(7)})", keeps=exact, gains="F"),
            lambda: finite.then(f"step_by({self.distance()}.max(1))", keeps=exact),
            lambda: chain.then("rev()") if chain.can("BF") else chain,
        ]
        others = [
            lambda: self.chained(chain, depth),
            lambda: self.flattened(chain),
            lambda: self.flattened(chain),
            lambda: self.lent(chain),
            lambda: Chain(f"Box::new({chain.text})", chain.item, chain.able),
            lambda: chain.then("peekable()", keeps=ALL - {"C"} if "Loud" in chain.item else ALL),
            lambda: chain.then(f"inspect({self.closure('')})"),
            lambda: finite.then(f"filter({self.test()})", keeps="BCF"),
            lambda: finite.then(f"filter_map({self.maybe()})", "i64", "BCF"),
            lambda: finite.then(f"skip_while({self.test()})", keeps="CF"),
            lambda: chain.then(f"take_while({self.test()})", keeps="CF"),
            lambda: chain.then(f"map_while({self.maybe()})", "i64", "CF"),
            lambda: chain.then(
                f"scan(0, {self.maybe(parameters='s, x', noted='{ *s += 1; *s + x.code() }')})", "i64", "CF"
            ),
            lambda: self.cycled(finite) if finite.can("C") else chain,
        ]
        if self.indexed:
            return self.rng.choice(indexed + counted * (depth == 0))()
        return self.rng.choice(indexed[2:] + 2 * counted + others)()

    def cycled(self, chain):
        return chain.then(f"cycle().take({self.number(11)})", keeps="CF")

    def pick(self, chain, *choices):
        return self.rng.choice([make for needs, make in choices if chain.can(needs)])()

    def step(self, result):
        return self.closure(result, "t: i64, x", "(t, x).code()")

    def use(self, chain):
        return self.pick(
            chain,
            *[("", lambda: "it.next()"), ("B", lambda: "it.next_back()")] * 2,
            ("", lambda: f"it.nth({self.distance()})"),
            ("B", lambda: f"it.nth_back({self.number()})"),
            ("", lambda: "it.size_hint()"),
            ("E", lambda: "it.len()"),
            ("C", lambda: "it.clone().count()"),
            ("", lambda: f"it.{self.rng.choice(('find', 'any', 'all', 'position'))}({self.test()})"),
            ("", lambda: f"it.find_map({self.maybe()})"),
            ("B", lambda: f"it.rfind({self.test()})"),
            ("BE", lambda: f"it.rposition({self.test()})"),
            ("", lambda: f"it.try_fold(0, {self.step('(x % 3 != 0).then_some(x)')})"),
            ("B", lambda: f"it.try_rfold(0, {self.step('(x % 3 != 0).then_some(x)')})"),
            ("", lambda: f"it.by_ref().take({self.number()}).last()"),
        )

    def ending(self, chain):
        numbers = self.numbers(chain._replace(text="it")).text
        comparison = self.rng.choice(("eq", "ne", "cmp", "lt", "ge"))
        return self.pick(
            chain,
            *[("", lambda: f"it.fold(0, {self.step('x')})"), ("B", lambda: f"it.rfold(0, {self.step('x')})")] * 2,
            *[("", lambda: "it.count()"), ("", lambda: "it.last()"), ("", lambda: "it.collect::<Bag>()")],
            ("B", lambda: "it.rev().collect::<Bag>()"),
            *[("", lambda: "it.collect::<Vec<_>>()")] * 2,
            ("", lambda: f"{{ let mut all = Vec::<i64>::new(); all.extend({numbers}); all }}"),
            ("", lambda: f"{{ it.for_each({self.closure('')}); 0 }}"),
            ("", lambda: f"it.{self.rng.choice(('min', 'max'))}_by_key({self.closure('x % 2')})"),
            ("", lambda: f"{numbers}.{self.rng.choice(('min()', 'max()', 'sum::<i64>()', 'is_sorted()'))}"),
            ("", lambda: f"{numbers}.{comparison}({self.numbers(self.finite(self.source())).text})"),
            ("", lambda: f"it.partition::<Bag, _>({self.test()})"),
            ("", lambda: "it.enumerate().unzip::<_, _, Bag, Bag>()"),
            (
                "",
                lambda: f"it.map({self.maybe()}).{self.rng.choice(('collect::<Option<Bag>>', 'sum::<Option<i64>>'))}()",
            ),
        )
