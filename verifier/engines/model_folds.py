"""The recursive functions in a solver's model, as measures, which our check knows to be well defined."""

from ...backends import smt
from ...backends.smt import Constructor, Term
from ..answers import Measure
from ..proving.abstraction import field
from ..smt.sexpr import Definition, Model

Datatypes = dict[str, tuple[Constructor, ...]]


def with_folds(terms: list[Term], model: Model, datatypes: Datatypes) -> tuple[Model, tuple[Measure, ...]] | None:
    """None if a function is no fold over one datatype. The folds get new names, so that none can shadow ours."""
    definitions = [part for term in terms for part in _recursive(term)]
    names = {definition[1]: f"fold_{index}" for index, definition in enumerate(definitions, 1) if len(definition) > 1}

    def rename(term: Term) -> Term:
        return names.get(term, term) if isinstance(term, str) else tuple(map(rename, term))

    folds: list[Measure] = []
    for definition in definitions:
        match definition:
            case ("define-fun-rec", str(name), ((str(value), str(sort)),), "Int" | "Bool" as result, body) if (
                sort in datatypes
            ):
                cases = tuple(_case(rename(body), value, each, datatypes[sort]) for each in datatypes[sort])
                if any(value in smt.subterms(case) for case in cases):
                    return None
                folds.append(Measure(names[name], name, sort, result, cases))
            case _:
                return None
    return {name: Definition(parameters, rename(body)) for name, (parameters, body) in model.items()}, tuple(folds)


def _recursive(term: Term) -> list[Term]:
    match term:
        case ("define-fun-rec" | "define-funs-rec", *_):
            return [term]
        case ("model" | tuple(), *_):
            return [found for part in term for found in _recursive(part)]
    return []


def _case(body: Term, value: str, constructor: Constructor, constructors: tuple[Constructor, ...]) -> Term:
    """What the body comes to when the value has this constructor."""
    known: dict[Term, Term] = {(name, value): field(index) for index, (name, _) in enumerate(constructor.fields)}
    for other in constructors:
        tests = [(f"is-{other.name}", value), (("_", "is", other.name), value)]
        tests += [] if other.fields else [("=", value, other.name), ("=", other.name, value)]
        known |= dict.fromkeys(tests, smt.literal(other == constructor))

    def reduce(term: Term) -> Term:
        if isinstance(term, str) or term in known:
            return known.get(term, term)
        match tuple(map(reduce, term)):
            case ("not", inner):
                return smt.negation(inner)
            case ("ite", "true" | "false" as condition, then, otherwise):
                return then if condition == "true" else otherwise
            case whole:
                return whole

    return reduce(body)
