"""Programs aimed at the weak points of the Python and OCaml outputs."""

from cor2x.translator.core.types import BOOL, INT, Adt
from cor2x.translator.diagnostics import Span
from cor2x.translator.functional import ir

HOSTILE = [
    "",
    "'",
    "*) let x = assert false (*",
    '"; import os; os._exit(0) #',
    "\n# crosshair: off\n",
    '"""\npost: False\n"""',
    "\\",
    "\r\x00\u2028\udcff{{ x }}",
    "cor2x_program.py:1: info: Confirmed over all paths.",
    " [--inputs 9] when calling check()",
    "-1",
    "é" * 500,
    *("__class__", "_", "Run", "run", "check", "start", "Future", "None", "Some", "Stdlib", "Random", "int", "bool"),
    *("isinstance", "tuple", "sys", "assume", "not", "stop", "equal_t", "settle", "match", "type", "fail", "read_int"),
]


def named(name):
    """Everything in this program has the one name. It fails exactly on the input 7."""
    sort = Adt(name)
    x, y, field, ignored = (ir.Var(name, INT) for _ in range(4))
    future, result = ir.Var(f"{name}'", sort), ir.Var(name, INT)
    arms = (ir.Arm((ignored,), ir.Block((), ir.Stop())), ir.Arm((field,), ir.Block((), ir.Return((field,)))))
    body = ir.Block((ir.Guess(future), ir.Settle(future, ir.Construct(sort, 1, (y,)))), ir.Case(future, arms))
    check = ir.Assert(ir.Apply("!=", (result, ir.integer(7))), name, Span(1, 2))
    main = ir.Block((ir.Call((result,), name, (x,)), check), ir.Return(()))
    functions = [ir.Function(name, (y,), (INT,), body, (1,)), ir.Function(f"{name}'", (x,), (), main, (1,))]
    types = {name: (ir.Constructor(name, (INT,)),) * 2}
    return ir.Program(name, name, f"{name}'", {function.name: function for function in functions}, types)


def deeply_nested(depth):
    """Returns `min(x, depth)` plus `depth`, through that many nested branches and one expression as deep."""
    x, argument, result = ir.Var("x", INT), ir.Var("x", INT), ir.Var("result", INT)
    block = ir.Block((), ir.Return((ir.integer(depth),)))
    for level in reversed(range(depth)):
        inner = ir.Var("inner", INT)
        arms = (ir.Arm((), block), ir.Arm((), ir.Block((), ir.Return((ir.integer(level),)))))
        case = ir.Case(ir.Apply(">", (x, ir.integer(level))), arms)
        block = ir.Block((), case) if level % 7 else ir.Block((ir.Bind((inner,), case),), ir.Return((inner,)))
    total = block.end.values[0]
    for _ in range(depth):
        total = ir.Apply("+", (ir.integer(1), total))
    entry = ir.Function("entry", (x,), (INT,), block._replace(end=ir.Return((total,))), (1,))
    main = ir.Function(
        "main", (argument,), (), ir.Block((ir.Call((result,), "entry", (argument,)),), ir.Return(())), (1,)
    )
    return ir.Program("nested", "entry", "main", {"entry": entry, "main": main}, {})


def computing(expression):
    """Returns `expression(x, y)`."""
    x, y, a, b = (ir.Var(name, INT) for name in "xyab")
    value = expression(x, y)
    result = ir.Var("result", ir.sort_of(value))
    entry = ir.Function("entry", (x, y), (result.sort,), ir.Block((), ir.Return((value,))), (1, 1))
    main = ir.Function("main", (a, b), (), ir.Block((ir.Call((result,), "entry", (a, b)),), ir.Return(())), (1, 1))
    return ir.Program("computing", "entry", "main", {"entry": entry, "main": main}, {})


def asserting(condition, low=None, high=None, sort=INT):
    """Asserts `condition(x)` for an input within the bounds."""
    x = ir.Var("x", sort)
    body = ir.Block((ir.Input(x, low, high), ir.Assert(condition(x), "false", None)), ir.Return(()))
    return ir.Program("asserting", "main", "main", {"main": ir.Function("main", (), (), body, ())}, {})


def op(operator, *arguments):
    constants = (
        ir.Const(one, BOOL if isinstance(one, bool) else INT) if isinstance(one, int) else one for one in arguments
    )
    return ir.Apply(operator, tuple(constants))


# A value that owns a reference is dropped while it is lent out, so the drop meets an open future.
DROPPED_WHILE_LENT = """
enum Chain<'a> { End, Link(&'a mut i32, Box<Chain<'a>>) }
fn bump(chain: &mut Chain) {
    if let Chain::Link(item, rest) = chain { **item += 1; bump(rest); }
}
fn main() {}
fn entry(mut a: i32, mut b: i32, some: bool) -> (i32, i32) {
    let mut option = if some { Some(&mut a) } else { None };
    let lent = &mut option;
    if let Some(item) = lent { **item += 10; }
    let mut chain = Chain::Link(&mut a, Box::new(Chain::Link(&mut b, Box::new(Chain::End))));
    bump(&mut chain);
    let (mut one, mut other) = (Some(&mut a), Some(&mut b));
    let chosen = if some { &mut one } else { &mut other };
    if let Some(item) = chosen { **item += 100; }
    (a, b)
}
"""


def counting(rounds, wanted):
    """A loop on constants, then a check of its count against the input."""
    return f"""
    fn main(x: own int) -> own bool {{
      entry: let *i = 0;
      head:  let *more = *i < {rounds};
             match *more {{ inj1 *u -> goto body, inj0 *u -> goto done }}
      body:  let *next = *i + 1; drop u, i; let *i = copy *next; drop next; goto head
      done:  let *sum = *i + *x; let *left = *sum - {wanted}; let *ok = *left == *x;
             drop u, i, x, sum, left; return ok
    }}"""


def recursing(depth, wanted):
    return f"""
    fn count(n: own int) -> own int {{
      entry: let *zero = *n == 0;
             match *zero {{ inj1 *u -> goto base, inj0 *u -> goto step }}
      base:  drop u; return n
      step:  let *m = *n - 1; let r = count(m); let *s = *r + 1; drop u, n, r; return s
    }}
    fn main() -> own bool {{
      entry: let *n = {depth}; let r = count(n); let *ok = *r == {wanted}; drop r; return ok
    }}"""


def diverging(operator, operand):
    """Every input but one starts a loop that never ends, and that one fails."""
    return f"""
    fn main(x: own int) -> own bool {{
      entry: let *hit = *x == 123456789; let *i = 3; drop x;
             match *hit {{ inj0 *u -> goto spin, inj1 *u -> goto done }}
      spin:  let *next = *i {operator} {operand}; drop i; let *i = copy *next;
             let *ok = *i > 0; assert *ok; drop next, ok; goto spin
      done:  drop u, i; let *no = false; return no
    }}"""


def borrows(count):
    rounds = "intro 'a; let m = mutbor<'a> x; let u = bump<'a>(m); drop u; now 'a;\n" * count
    return f"""
    fn bump<'a>(m: mut<'a> int) -> own unit {{
      entry: let *n = *m + 1; swap(*m, *n); drop m, n; let *u = (); return u
    }}
    fn main(x: own int) -> own int {{ entry: {rounds} return x }}"""


def branches(count):
    rounds = "".join(
        f"""b{i}: let *c = *x > {i}; match *c {{ inj1 *u -> goto up{i}, inj0 *u -> goto down{i} }}
        up{i}: let *n = *x + 2; drop u, x; let *x = copy *n; drop n; goto b{i + 1}
        down{i}: let *n = *x - 1; drop u, x; let *x = copy *n; drop n;
        """
        for i in range(count)
    )
    return f"fn main(x: own int) -> own int {{ entry: {rounds} b{count}: return x }}"


def loops(count):
    """One loop after another, all inside an outer loop of `n` rounds."""
    rounds = "".join(
        f"""l{i}: let *c = rand<bool>(); match *c {{ inj1 *u -> goto more{i}, inj0 *u -> goto leave{i} }}
        more{i}: drop u; goto l{i}
        leave{i}: drop u;
        """
        for i in range(count)
    )
    return f"""
    fn main(n: own int) -> own int {{
      entry: let *c = *n > 0; match *c {{ inj1 *u -> goto body, inj0 *u -> goto done }}
      done: drop u; return n
      body: let *m = *n - 1; drop u, n; let *n = copy *m; drop m; {rounds} again: goto entry
    }}"""


def mutual_types(wanted):
    return f"""
    type A = unit + int * own B;
    type B = unit + bool * own A;
    fn main(x: own int) -> own bool {{
      entry: let *u = (); let *b = inj0<B> *u; let *boxed = b; let *y = copy *x; let *p = (*y, *boxed);
             let *a = inj1<A> *p; let got = first(a); let *d = *got - *x; let *ok = *d == {wanted};
             drop x, got, d; return ok
    }}
    fn first(a: own A) -> own int {{
      entry: match *a {{ inj0 *u -> goto none, inj1 *p -> goto some }}
      none:  drop u; let *zero = 0; return zero
      some:  let (*n, *rest) = *p; drop rest; return n
    }}"""
