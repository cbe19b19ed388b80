"""Coq's text for sorts, values and propositions.

Putting a term for a variable and then printing gives the same Coq term as the other order. Proofs rely on that.
"""

import re
from collections.abc import Iterable
from functools import cache
from itertools import groupby
from typing import assert_never

from ..translator.functional import ir
from . import smt
from .logic import COMPARISONS, QUOTIENT, REMAINDER, Signature, capital, hint, numbered
from .names import Names, plain
from .render import verbatim
from .smt import Term, Var

ATOM, _APPLIED, _TOP = 0, 10, 200  # Coq's own levels

_KEYWORDS = """
    as at by cofix else end exists exists2 fix for forall fun if in let match mod return then using where with
    Axiom CoFixpoint Definition Fixpoint Hypothesis IF Inline Parameter Prop SProp Set Theorem Type Variable
    Abort Admitted admit Conjecture Eval lazymatch multimatch ltac
"""
# A pattern would take these for the library's constructors.
_CONSTRUCTORS = """
    conj cons eq_refl ex_intro ex_intro2 exist exist2 existT existT2 false inhabits inl inleft inr inright le_n le_S
    left nil or_introl or_intror pair right true tt xH xI xO is_eq_true identity_refl pairT refl_equal refl_id
    bet_S bet_emp exists_S exists_le nth_O nth_S mkRmorph mk_art mk_reqe mk_rt mk_seqe mk_srt mkdiv_th mkhypo mkmorph
    mkpow_th mksign_th
"""
_LIBRARY = """
    Z Bool bool nat unit negb f_equal True False I O S andb_prop andb_false_elim Z_lt_le_dec
    function body no_run_fails Rules contract safe
"""
_DEFINED = re.compile(r"(?:^(?:Definition|Fixpoint|Inductive|Lemma|Ltac)|^\|) (\w+)", re.MULTILINE)
_HYPOTHESIS = re.compile(r"H\d+")

_FUNCTIONS = {QUOTIENT: "Z.quot", REMAINDER: "Z.rem", "div": "div_euclid", "mod": "rem_euclid", "not": "negb"}
_FUNCTIONS |= {"store": "write", "splice": "splice"}
_INFIX = {"+": ("+", 50), "-": ("-", 50), "*": ("*", 40), "and": ("&&", 40), "or": ("||", 50)}


class _Reserved:
    def __contains__(self, word: object) -> bool:
        return word in _words() or bool(_HYPOTHESIS.fullmatch(str(word)))


@cache
def _words() -> frozenset[str]:
    ours = _DEFINED.findall(verbatim("coq.v.j2") + verbatim("coq_proof.v.j2"))
    schemes = (each for name in ("program", "outcome", "run", "function") for each in _schemes(name))
    return frozenset([*_KEYWORDS.split(), *_CONSTRUCTORS.split(), *_LIBRARY.split(), *ours, *schemes])


def _schemes(inductive: str) -> list[str]:
    """Coq defines these along with it."""
    return [f"{inductive}_{suffix}" for suffix in ("rect", "ind", "rec", "sind")]


def lower(name: str, fallback: str) -> str:
    word = plain(name, fallback)
    return word[0].lower() + word[1:]


def comment(text: str) -> str:
    """On one line and in ASCII. Coq looks for the ends of strings and of nested comments inside a comment."""
    text = "".join(char if " " <= char <= "~" else ascii(char)[1:-1] for char in text)
    return text.replace('"', "'").replace("(*", "( *").replace("*)", "* )")


class Theory:
    def __init__(self, program: ir.Program) -> None:
        self.signature, self.names = Signature(program), Names(_Reserved(), numbered)
        for name, sort in self.signature.sorts.named.items():
            wanted = capital(name, "T")
            wanted += "_t" * wanted.endswith(tuple(_schemes("")))
            for scheme in _schemes(self.names.give(sort, wanted)):
                self.names.fresh(scheme)
        for each in (each for constructors in self.signature.datatypes.values() for each in constructors):
            self.names.give(each.name, capital(each.name.partition("/")[2].partition(".")[0], "C"))

    def sort(self, sort: smt.Sort, as_atom: bool = False) -> str:
        match sort:
            case smt.Scalar():
                return "Z" if sort == smt.INT else "bool"
            case smt.Datatype():
                return self.names[sort]
            case smt.Array(element):
                return f"(Z -> {self.sort(element)})" if as_atom else f"Z -> {self.sort(element)}"
            case _:
                assert_never(sort)


class Terms:
    """In one scope of variables."""

    def __init__(self, theory: Theory) -> None:
        self._theory, self._names = theory, Names(theory.names, numbered)

    def binders(self, variables: Iterable[Var]) -> str:
        """With a space ahead of each."""
        groups = groupby(variables, lambda var: self._theory.sort(var.sort))
        return "".join(f" ({' '.join(map(self.value, group))} : {sort})" for sort, group in groups)

    def proposition(self, term: Term, level: int = _TOP) -> str:
        """Of a term as `Signature.proposition` gives it, or of an applied predicate."""
        text, own = self._proposition(term)
        return text if own <= level else f"({text})"

    def _proposition(self, term: Term) -> tuple[str, int]:
        match term:
            case smt.Truth():
                return str(term.value), ATOM
            case smt.Quantified(quantifier, variables, body):
                return f"{quantifier}{self.binders(variables)}, {self.proposition(body)}", _TOP
            case ("and", (">=", middle, low), ("<=", again, high)) if middle == again:
                return " <= ".join(self.value(each, 69) for each in (low, middle, high)), 70
            case ("and" | "or" as connective, *parts):
                sign, level = (" /\\ ", 80) if connective == "and" else (" \\/ ", 85)
                return sign.join(self.proposition(part, level - 1) for part in parts), level
            case (">=" | ">" as sign, left, right):
                return self._proposition((sign.replace(">", "<"), right, left))
            case ("<=" | "<" | "=" as sign, left, right):
                return f"{self.value(left, 69)} {sign} {self.value(right, 69)}", 70
            case ("not", ("=", left, right)):
                return f"{self.value(left, 69)} <> {self.value(right, 69)}", 70
            case _:
                return self._value(term)

    def value(self, term: Term, level: int = ATOM) -> str:
        text, own = self._value(term)
        return text if own <= level else f"({text})"

    def _value(self, term: Term) -> tuple[str, int]:
        match term:
            case Var():
                return self._names.give(term, hint(term)), ATOM
            case int():
                return str(term), ATOM if term >= 0 else 35
            case smt.Truth():
                return smt.show(term), ATOM
            case smt.Quantified() | smt.Let():
                raise AssertionError("a value binds a variable")
            case tuple():
                return self._application(term)
            case _:
                assert_never(term)

    def _application(self, term: smt.Application) -> tuple[str, int]:
        match term:
            case ("-", inner):
                return f"Z.opp {self.value(inner)}", _APPLIED
            case ("ite", condition, then, otherwise):
                return "if {} then {} else {}".format(*(self.value(e, 99) for e in (condition, then, otherwise))), _TOP
            case ("select", array, index):
                return f"{self.value(array, _APPLIED)} {self.value(index)}", _APPLIED
            case ("=", left, right) if self._theory.signature.sort(left) == smt.BOOL:
                return f"Bool.eqb {self.value(left)} {self.value(right)}", _APPLIED
            case (str(sign), left, right) if sign == "=" or sign in COMPARISONS:
                return f"{self.value(left, 69)} {sign}? {self.value(right, 69)}", 70
            case (str(operator), first, *rest) if operator in _INFIX:
                sign, level = _INFIX[operator]
                return f" {sign} ".join([self.value(first, level), *(self.value(e, level - 1) for e in rest)]), level
            case _:
                return " ".join([self._function(term), *map(self.value, term[1:])]), _APPLIED if term[1:] else ATOM

    def _function(self, term: smt.Application) -> str:
        match function := term[0]:
            case smt.Filled():
                return "fill"
            case "same":
                cell = self._theory.signature.sort(("select", smt.arguments_of(term)[0], 0))
                return f"same {'Z' if cell == smt.INT else 'Bool'}.eqb"
            case str() | smt.Tester():
                return _FUNCTIONS.get(str(function)) or self._theory.names[function]
            case _:
                assert_never(function)
