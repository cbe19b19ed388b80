"""Programs that are refused: their whole messages, and the explanation of each code."""

import re

import pytest
from cor2x.translator.cor import check_cor, load_cor
from cor2x.translator.diagnostics import InputError
from cor2x.translator.explain import codes, explain, explanations
from cor2x.translator.source import Source, read_source
from support import ROOT

REJECTED = sorted((ROOT / "tests" / "rejected").glob("*.cor"))
COR_CODES = [code for code in codes() if code.startswith("C")]


def refusal(source, entry=None):
    with pytest.raises(InputError) as caught:
        load_cor(source, entry)
    return caught.value


@pytest.mark.parametrize("path", REJECTED, ids=lambda path: path.stem)
def test_message_is_the_pinned_one(path):
    source = read_source(str(path))._replace(name=path.name)
    message = f"{refusal(source)}\n"
    assert message == path.with_suffix(".stderr").read_text(encoding="utf-8")
    with pytest.raises(InputError) as caught:
        check_cor(source)
    assert f"{caught.value}\n" == message


@pytest.mark.parametrize("code", COR_CODES)
def test_example_gives_its_code_and_repair_is_accepted(code):
    explanation = explanations()[code]
    error = refusal(Source("example.cor", explanation.example, "cor"))
    assert error.code == code
    assert error.help
    assert load_cor(Source("repair.cor", explanation.repair, "cor")).functions


def test_every_code_that_is_raised_is_explained():
    files = [*(ROOT / "translator" / "cor").glob("*.py"), *(ROOT / "translator").glob("*.py")]
    raised = {code for file in files for code in re.findall(r'"([A-Z]\d{4})"', file.read_text(encoding="utf-8"))}
    assert set(COR_CODES) <= raised <= set(codes())


def test_every_code_is_in_the_docs():
    page = (ROOT / "docs" / "language.md").read_text(encoding="utf-8")
    assert [code for code in codes() if code[0] in "CS" and code not in page] == []


def test_explain_shows_example_and_repair():
    page = explain("c0203")
    assert page.startswith("C0203: a variable is used while it is borrowed\n")
    assert page.index("Example:") < page.index("copy *x") < page.index("Repair:") < page.index("copy *m")
    assert explain("C9999") is None


def test_unknown_entry_suggests_a_function():
    source = read_source(str(ROOT / "examples" / "inc_max.cor"))
    assert refusal(source, "incmax").help == "did you mean `inc_max`?"
    assert refusal(source, "g").help == "choose one of `take_max`, `inc_max`"


def test_file_of_comments_is_refused():
    with pytest.raises(InputError, match="has no function"):
        check_cor(Source("notes.cor", "// nothing yet\n", "cor"))
