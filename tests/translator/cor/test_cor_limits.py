"""Input past a limit is refused quickly, input at the limit works, and work grows linearly with the source."""

import sys

import pytest
from cor2x.translator import limits
from cor2x.translator.cor import check_cor, load_cor
from cor2x.translator.core import interpreter
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.diagnostics import InputError
from cor2x.translator.source import Source
from support import run


def source(text):
    return Source("large.cor", text, "cor")


def identity(type_, definitions=""):
    return f"{definitions}\nfn f<'a>(x: {type_}) -> {type_} {{ entry: return x }}"


def body(instructions):
    return f"fn f(x: own int) -> own int {{ entry: {instructions} return x }}"


def chain(length, step, last="int"):
    return "".join(f"type T{i} = {step.format(f'T{i + 1}')};\n" for i in range(length)) + f"type T{length} = {last};"


def balanced(depth):
    return f"({balanced(depth - 1)}*{balanced(depth - 1)})" if depth else "int"


PERMUTING = """type T<'a,'b,'c,'d,'e,'f,'g,'h> = own (T<'b,'a,'c,'d,'e,'f,'g,'h> + T<'b,'c,'d,'e,'f,'g,'h,'a>);"""
PAST = {
    "brackets": ("S0107", lambda: "type T = " + "(" * 5_000_000),
    "pointers": ("S0107", lambda: identity("own " * (limits.NESTING + 1) + "int")),
    "operators": ("S0107", lambda: "type T = " + "int + " * 1_000_000),
    "binders": ("S0107", lambda: "type T = " + "mu X. " * 1_000_000),
    "nesting by names": ("S0107", lambda: chain(300, "own {}")),
    "nesting by instructions": ("S0107", lambda: body("let *x = x; " * 300)),
    "literal": ("S0108", lambda: body(f"let *y = {'9' * (limits.LITERAL_DIGITS + 1)};")),
    "long literal": ("S0108", lambda: body(f"let *y = {'9' * 9_000_000};")),
    "written size": ("S0109", lambda: identity(f"own {balanced(14)}")),
    "doubling products": ("S0109", lambda: chain(100, "{0} * {0}")),
    "doubling sums": ("S0109", lambda: chain(100, "{0} + {0}")),
    "doubling in a cycle": ("S0109", lambda: chain(50, "own {0} * own {0}", "T0 + unit")),
    "doubling by instructions": ("S0109", lambda: body("let *y = copy *x; let *x = (*x, *y); " * 100)),
    "instances": ("S0110", lambda: PERMUTING),
    "open comment": ("C0103", lambda: "/* " * 3_000_000),
}
AT = {
    "brackets": lambda: identity("(" * (limits.NESTING - 1) + "own int" + ")" * (limits.NESTING - 1)),
    "pointers": lambda: identity("immut<'a,> " * limits.NESTING + "int"),
    "operators": lambda: identity("own T", "type T = " + "int + " * (limits.NESTING - 1) + "int;"),
    "size": lambda: identity("own T0", chain(12, "{0} * {0}")),
    "digits in a comment and a name": lambda: identity("own int", f"/* {'1' * 5000} */ type T{'1' * 5000} = int;"),
    "aliases": lambda: identity("own T0", chain(5000, "{}")),
    "long cycle": lambda: identity("own T0", chain(1500, "own {} + int", "own T0 + unit")),
}


@pytest.mark.parametrize("name", PAST)
def test_past_a_limit(name):
    code, text = PAST[name]
    with pytest.raises(InputError) as caught:
        check_cor(source(text()))
    assert caught.value.code == code
    assert "large.cor" in str(caught.value)
    assert len(str(caught.value)) < 700


@pytest.mark.parametrize("name", AT)
def test_at_a_limit(name):
    function = load_cor(source(AT[name]())).functions["f"]
    assert function.locals[0].type == function.result


def test_all_types_together_have_a_limit(monkeypatch):
    monkeypatch.setattr(limits, "TYPE_PARTS", 1000)
    with pytest.raises(InputError, match="types together"):
        check_cor(source("".join(f"type T{i} = {balanced(5)};" for i in range(40))))


def test_longest_literal_keeps_its_value():
    program = load_cor(source(body(f"drop x; let *x = -{'9' * limits.LITERAL_DIGITS};")))
    assert interpreter.run(program, ScalarInputs([0])).result == 1 - 10**limits.LITERAL_DIGITS


def test_literals_ignore_pythons_own_digit_limit():
    script = "from cor2x.translator import load, source; print(load.load(source.read_source('-')))"
    digits = "7" * 1000
    done = run(
        sys.executable, "-c", script, stdin=body(f"drop x; let *x = {digits};"), env={"PYTHONINTMAXSTRDIGITS": "640"}
    )
    assert digits in done.stdout


def borrows(length):
    return body("".join(f"intro 'a{i}; let m = mutbor<'a{i}> x; drop m; now 'a{i}; L{i}: " for i in range(length)))


def reborrows(length):
    start = "intro 'a0; let *v = 0; let m0 = mutbor<'a0> v;"
    steps = range(1, length)
    opening = "".join(f"intro 'a{i}; 'a{i} <= 'a{i - 1}; let m{i} = mutbor<'a{i}> m{i - 1}; L{i}: " for i in steps)
    return body(start + opening + "".join(f"drop m{i}; now 'a{i}; " for i in reversed(range(length))) + "drop v;")


def branches(length):
    step = "let *c = *x > {0}; match *c {{ inj1 *u -> goto A{0}, inj0 *u -> goto B{0} }}"
    step += "A{0}: drop u; let *u = (); B{0}: drop u;"
    return body("".join(map(step.format, range(length))))


@pytest.mark.parametrize("shape", [borrows, reborrows, branches])
def test_work_is_linear(shape):
    def calls(length):
        """Counted, not timed, so that a busy machine changes nothing."""
        text, events = source(shape(length)), [0]

        def counted():
            sys.setprofile(lambda *_: events.__setitem__(0, events[0] + 1))
            try:
                load_cor(text)
            finally:
                sys.setprofile(None)

        limits.with_deep_stack(counted)
        return events[0]

    check_cor(source(shape(1)))
    assert calls(300) < 11 * calls(30)
