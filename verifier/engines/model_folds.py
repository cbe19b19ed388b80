"""The recursive functions in a solver's model, as measures, which our check knows to be well defined."""

from ...backends import smt
from ...backends.smt import Constructor, Datatypes, Term, Var
from ..answers import Measure
from ..proving.abstraction import fields
from ..smt.sexpr import Definition, Model, SExpr, read_definition, read_sort


def with_folds(terms: list[SExpr], model: Model, datatypes: Datatypes) -> tuple[Model, tuple[Measure, ...]] | None:
    """None if a function is no fold over one datatype. The folds get new names, so that none can shadow ours."""
    definitions = [part for term in terms for part in _recursive(term)]
    names = {str(each[1]): f"fold_{index}" for index, each in enumerate(definitions, 1) if len(each) > 1}
    folds: list[Measure] = []
    for definition in definitions:
        match definition:
            case ("define-fun-rec", str(name), (parameter,), "Int" | "Bool" as result, text):
                (value,), body = read_definition((parameter,), text)
                if not isinstance(value.sort, smt.Datatype) or value.sort not in datatypes:
                    return None
                constructors = datatypes[value.sort]
                cases = tuple(_case(smt.rename(body, names), value, each, constructors) for each in constructors)
                if value in smt.variables(cases):
                    return None
                folds.append(Measure(names[name], name, value.sort, read_sort(result), cases))
            case _:
                return None
    return {name: Definition(each.parameters, smt.rename(each.body, names)) for name, each in model.items()}, tuple(
        folds
    )


def _recursive(term: SExpr) -> list[SExpr]:
    match term:
        case ("define-fun-rec" | "define-funs-rec", *_):
            return [term]
        case ("model" | tuple(), *_):
            return [found for part in term for found in _recursive(part)]
    return []


def _case(body: Term, value: Var, constructor: Constructor, constructors: tuple[Constructor, ...]) -> Term:
    """What the body comes to when the value has this constructor."""
    selected = zip(constructor.fields, fields(constructor), strict=True)
    known: dict[Term, Term] = {(name, value): field for (name, _), field in selected}
    for other in constructors:
        tests: list[Term] = [(f"is-{other.name}", value), (smt.Tester(other.name), value)]
        tests += [] if other.fields else [("=", value, (other.name,)), ("=", (other.name,), value)]
        known |= dict.fromkeys(tests, smt.literal(other == constructor))

    def reduce(term: Term) -> Term:
        if term in known:
            return known[term]
        match smt.map_parts(term, reduce):
            case ("not", inner):
                return smt.negation(inner)
            case ("ite", smt.Truth() as condition, then, otherwise):
                return then if condition is smt.TRUE else otherwise
            case whole:
                return whole

    return reduce(body)
