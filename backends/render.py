"""Fill the templates under `templates/`."""

from functools import cache
from pathlib import Path

import jinja2

_FOLDER = Path(__file__).parent.parent / "templates"


@cache
def _environment() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.FileSystemLoader(_FOLDER),
        autoescape=jinja2.select_autoescape(["html.j2"], default_for_string=False),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )


def render(template: str, **values: object) -> str:
    return _environment().get_template(template).render(values)


@cache
def verbatim(template: str) -> str:
    """A template's text as it stands. Jinja2 would take longer to lex a long prelude than to fill in all the rest."""
    return (_FOLDER / template).read_text(encoding="utf-8")
