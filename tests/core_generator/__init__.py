"""Random core programs with sequences, which COR cannot write. They keep the ownership discipline and always end."""

from cor2x.translator.core import ir
from cor2x.translator.core.release import insert_drops
from cor2x.translator.core.types import TypeFacts

from .body import Body, Shared
from .shapes import random_shape


def generate(rng, size=12):
    """About `size` steps. `main` returns what its arguments end up as, and a checksum of other values."""
    shared = Shared(rng, size)
    shapes = [("seq", random_shape(rng, 1)), random_shape(rng, 2)]
    main = Body(shared, "main", shapes[: rng.randint(0, 2)], 0)
    for shape in shapes[main.arity :]:
        main.declare(main.make(shape), shape)
    main.kept = set(main.variables)
    while shared.steps > 0:
        main.step()
    main.finish(sorted(main.kept))
    facts = TypeFacts(shared.adts)
    functions = {name: insert_drops(function, facts) for name, function in shared.functions.items()}
    return ir.Program("generated", "rust", "main", functions, shared.adts)
