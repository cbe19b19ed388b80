"""Statements on floats, also in cells, vectors and trait objects. They use only what Rust computes exactly."""

from .text import Statement

_CONSTANTS = ("0.0", "-0.0", "0.1", "-2.5", "3.0", "1e30", "1e-40", "16777217.0")
_FORMS = (
    *(f"($ {sign} $)" for sign in "+-*/%"),
    *(f"($).{name}()" for name in ("abs", "sqrt", "floor", "ceil", "round", "trunc", "recip", "fract")),
    *("(-$)", "($).mul_add($, $)", "(if $ < $ { $ } else { $ })", "($ as f32 as f64 as F)", "($ as i16 as F)"),
    "{ let held = Cell::new($); held.set(held.get() + $); held.get() }",
    "{ let mut all = vec![$, $]; for one in &mut all { *one *= $ } all[1] - all[0] }",
    "{ let held = $; let f: Box<dyn Fn(F) -> F> = Box::new(move |x| x / held); f($) }",
)
_ENDS = ("($ * 100.0) as i16 as i32", "($ == $) as i32", "($ >= $) as i32", "($).is_nan() as i32", "$ as u8 as i32")


def float_statement(rng):
    def filled(form, depth):
        first, *rest = form.split("$")
        return first + "".join(value(depth) + part for part in rest)

    def value(depth):
        if depth and rng.random() < 0.8:
            return f"({filled(rng.choice(_FORMS), depth - 1)})"
        return f"({rng.choice(['a', 'b', 'c', rng.choice(_CONSTANTS) + 'f64'])} as F)"

    return Statement(
        f"{{ type F = f{rng.choice((32, 64))}; note({filled(rng.choice(_ENDS), 2)}); }}", features=["float"]
    )
