"""Files as people save them."""

import codecs
import io
import random
import sys

import pytest
from cor2x.translator import limits
from cor2x.translator.cor import check_cor
from cor2x.translator.diagnostics import InputError
from cor2x.translator.source import read_source
from support import seeds

TEXT = "// café “quoted” €\nfn f(x: own int) -> own int {\n  entry: /* naïve */ return y\n}\n"
WIDE = ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]
SAVED = {
    "plain": TEXT.encode(),
    "mark": TEXT.encode("utf-8-sig"),
    "two marks": codecs.BOM_UTF8 + TEXT.encode("utf-8-sig"),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "non-breaking spaces": TEXT.replace(" ", "\xa0").encode(),
    "ideographic spaces": TEXT.replace(" ", "\u3000").encode(),
    "windows-1252": TEXT.encode("cp1252"),
    "windows-1252 with non-breaking spaces": TEXT.replace(" ", "\xa0").encode("cp1252"),
    "mixed": TEXT.encode().replace("ï".encode(), b"\xef"),
    "dos end of file": TEXT.encode() + b"\x1a",
    **{encoding: TEXT.encode(encoding) for encoding in WIDE},
    **{f"marked {encoding}": f"\ufeff{TEXT}".replace("\n", "\r\n").encode(encoding) for encoding in WIDE},
}


@pytest.fixture
def read(tmp_path):
    def read(data, name="program.cor"):
        (tmp_path / name).write_bytes(data)
        return read_source(str(tmp_path / name))

    return read


def refusal(action, *arguments):
    with pytest.raises(InputError) as caught:
        action(*arguments)
    assert caught.value.file
    assert caught.value.help
    return caught.value


@pytest.mark.parametrize("name", ["program.cor", "program.rs"])
@pytest.mark.parametrize("way", SAVED)
def test_reads_as_the_clean_file(read, way, name):
    assert read(SAVED[way], name).text == TEXT


@pytest.mark.parametrize("way", SAVED)
def test_standard_input_reads_alike(monkeypatch, way):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(SAVED[way])))
    assert read_source("-") == ("<stdin>", TEXT, "cor")


def test_tabs_and_no_final_newline_keep_positions(read):
    source = read(TEXT.replace(" ", "\t").rstrip().encode("cp1252"))
    assert refusal(check_cor, source).position.endswith(":3:29")


@pytest.mark.parametrize(("name", "language"), [("A.COR", "cor"), ("A.RS", "rust"), ("a.txt", "cor"), ("rs", "cor")])
def test_language_goes_by_extension(read, name, language):
    assert read(b"x", name).language == language


def test_rust_literals_keep_their_spaces(read):
    literals = ["'\xa0'", '"\\"\xa0"', 'r#"a"\xa0"#', '"// \xa0"', 'br"\\"', "'\"'", "'\\''", "&'a"]
    assert read("\xa0".join(literals).encode(), "a.rs").text == " ".join(literals)


def test_rust_comments_nest(read):
    text = "/* /* \" */ é */ fn f<'a>() {} // é"
    assert read(text.encode("cp1252"), "a.rs").text == text
    assert refusal(read, text.encode("cp1252"), "a.cor").code == "S0105"


@pytest.mark.parametrize(
    ("name", "text", "position"),
    [("a.cor", "// é\nlet *é", ":2:6"), ("a.rs", "let c = 'é';", ":1:10"), ("a.rs", '"http://é"', ":1:9")],
)
def test_other_encoding_outside_a_comment_is_named(read, name, text, position):
    error = refusal(read, text.encode("cp1252"), name)
    assert (error.code, error.position[-len(position) :]) == ("S0105", position)
    assert "0xE9" in error.message
    assert "`é` in Windows-1252" in str(error)


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (b"", "S0103"),
        (b" \r\n\t", "S0103"),
        (codecs.BOM_UTF8, "S0103"),
        (codecs.BOM_UTF16_LE, "S0103"),
        (b"\x7fELF\x02\x01\x01\0" + bytes(range(256)), "S0104"),
        (bytes(64), "S0104"),
        (bytes(range(1, 256)), "S0104"),
        (TEXT.encode() + TEXT.encode("utf-16"), "S0104"),
        (TEXT.encode("utf-16")[:-1], "S0105"),
    ],
    ids=range(9),
)
def test_what_is_no_program_text(read, data, code):
    assert refusal(read, data).code == code


def test_what_is_no_file(tmp_path, monkeypatch):
    assert refusal(read_source, str(tmp_path)).code == "S0102"
    for name in ("missing.cor", "a\0b", "x" * 5000):
        assert refusal(read_source, str(tmp_path / name)).code == "S0101"
    monkeypatch.setattr(sys, "stdin", None)
    assert refusal(read_source, "-").code == "S0101"


def test_size_limit(read):
    assert len(read(b"x" * limits.SOURCE_BYTES).text) == limits.SOURCE_BYTES
    assert refusal(read, b"x" * (limits.SOURCE_BYTES + 1)).code == "S0106"


def test_any_bytes_give_clean_text_or_an_input_error(read):
    pieces = [
        b"\0",
        b"\xff\xfe",
        b"\xfe\xff",
        b"\xe9",
        b"\xa0",
        b"\xc2",
        b"\r",
        b"\n",
        b"/*",
        b"*/",
        b"//",
        b'"',
        b"'",
        b"r#",
    ]
    for seed in seeds(300):
        rng = random.Random(seed)
        try:
            text = read(b"".join(rng.choices(pieces, k=rng.randrange(8))), rng.choice(["a.cor", "a.rs"])).text
        except InputError as error:
            assert str(error).encode().startswith(b"error[S01")
        else:
            assert not {*b"\r\0"} & {*text.encode()}
