"""Marks, scores, stored rows and tables of expected verdicts."""

import csv
import io
import json
import time
from dataclasses import replace

import pytest
from cor2x.translator.diagnostics import InputError
from cor2x.verifier.comparison.expectations import Expectations
from cor2x.verifier.comparison.jobs import Lost
from cor2x.verifier.comparison.local import LocalPool
from cor2x.verifier.comparison.rows import SOME_UNSAFE, Row
from cor2x.verifier.comparison.scoring import marked, scores
from cor2x.verifier.comparison.storage import csv_header, csv_line, json_line, read_rows


def row(engine, answer, evidence=None, file="a.cor", entry="main", **more):
    verdict = answer if evidence else "unknown"
    return Row(file, entry, engine, answer, 1.5, verdict, evidence, timeout=10, **more)


def judged(*rows):
    rows = marked(rows)
    return [(each.marks, score.solved, score.wrong) for each, score in zip(rows, scores(rows), strict=True)]


def test_another_engines_evidence_settles_a_dispute():
    assert judged(row("a", "safe", "unchecked"), row("b", "unsafe", "replay")) == [
        (("evidence", "engines"), 0, 1),
        (("engines",), 1, 0),
    ]


def test_a_dispute_that_nothing_settles_counts_for_neither():
    assert judged(row("a", "safe", "unchecked"), row("b", "unsafe")) == [(("engines",), 0, 0)] * 2


def test_a_right_answer_with_a_refuted_model_is_neither_solved_nor_wrong():
    assert judged(row("a", "safe", expected="safe", refuted=True)) == [(("refuted",), 0, 0)]


def test_unknown_contradicts_nothing():
    assert judged(row("a", "unknown", expected="safe"), row("b", "safe", "invariants")) == [((), 0, 0), ((), 1, 0)]


def test_par2_charges_twice_the_limit_for_wrong_late_and_missing_answers():
    rows = [
        row("a", "safe", "invariants", "1"),
        row("a", "unsafe", None, "2"),
        row("a", "safe", None, "3", expected="unsafe"),
        row("a", "unknown", None, "4"),
        replace(row("a", "safe", "invariants", "5"), answer_seconds=10.5),
        Row("6", None, None, verdict="error"),
    ]
    (score,) = scores(marked(rows))
    assert (score.runs, score.solved, score.checked, score.wrong, score.par2) == (5, 2, 1, 1, 63.0)


@pytest.mark.parametrize(("second", "marks"), [("safe", ("expected",)), ("unsafe", ()), ("unknown", ())])
def test_one_of_several_harnesses_is_expected_to_fail(second, marks):
    answers = {"one": "safe", "two": second}
    rows = [row("a", answer, entry=entry, entries=2, expected=SOME_UNSAFE) for entry, answer in answers.items()]
    assert marked(rows)[0].marks == marks


NAMES = ["=cmd()", "+1", "-1", "@x", "\t=1", " =1", "'quoted", 'a,"b"\nc', "ü\u2028.cor"]
ROWS = [*(row("z3", "safe", "invariants", name, reason=name) for name in NAMES), Row("x", None, None, verdict="error")]
STORED = {"json": "".join(map(json_line, ROWS)), "csv": csv_header() + "".join(map(csv_line, ROWS))}


@pytest.mark.parametrize("form", STORED)
def test_rows_are_read_back_even_if_the_last_is_cut(tmp_path, form):
    (path := tmp_path / "stored").write_bytes(STORED[form].encode())
    assert read_rows(str(path)) == (ROWS, False)
    path.write_bytes(STORED[form].encode()[:-20])
    assert read_rows(str(path)) == (ROWS[:-1], True)


@pytest.mark.parametrize(("delimiter", "encoding"), [(";", "utf-8-sig"), ("\t", "utf-16")])
def test_rows_that_a_spreadsheet_saved_again(tmp_path, delimiter, encoding):
    with open(tmp_path / "stored", "w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows([*csv.reader(io.StringIO(STORED["csv"], newline="")), ["", ""]])
    assert read_rows(str(tmp_path / "stored")) == (ROWS, False)


def test_rows_that_a_person_has_tidied(tmp_path):
    rows = [Row(name, None, None) for name in ("a.cor", " b.cor")]
    header, lines = csv_header(), "".join(map(csv_line, rows))
    texts = [
        header.title().replace("_", " ").replace(",", " ,") + lines,
        (header + lines).replace(",", ", "),
        "sep=;\r\n" + (header + lines).replace(",", ";"),
        "".join(map(json_line, rows)).replace("\n", "\r"),
    ]
    for text in texts:
        (tmp_path / "stored").write_bytes(text.encode())
        assert read_rows(str(tmp_path / "stored")) == (rows, False), text


@pytest.mark.parametrize("name", NAMES[:6])
def test_no_cell_is_a_formula(name):
    assert csv_line(Row(name, None, None)).startswith(f"1,'{name},")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 2}, "has format 2"),
        ({"answer": "sat"}, '`answer` cannot be "sat"'),
        ({"timeout": 0}, "`timeout` cannot be 0"),
        ({"seconds": float("nan")}, "`seconds` cannot be NaN"),
        ({"file": None}, "`file` cannot be null"),
    ],
)
def test_a_bad_stored_row_is_refused_by_its_line(tmp_path, change, message):
    line = json_line(ROWS[0])
    (path := tmp_path / "stored").write_text(line + json.dumps(json.loads(line) | change) + "\n")
    with pytest.raises(InputError) as refusal:
        read_rows(str(path))
    assert refusal.value.message.startswith("line 2: ") and message in refusal.value.message


@pytest.mark.parametrize(
    "data",
    [
        b"file\tverdict\nsub/a b.rs\tunsafe\n",
        b"sub/a b.rs\tunsafe",
        b'Results\r\n\r\n"Verdict";"note";"File"\r\n;;\r\n UNSAFE ;x;.\\sub\\a b.rs\r\n',
        "# by hand\nfile,verdict\n# sub/a b.rs,safe\nsub/a b.rs,unsafe\n".encode("utf-16"),
    ],
)
def test_tables_as_people_save_them(tmp_path, data):
    (table := tmp_path / "expected.tsv").write_bytes(data)
    expectations = Expectations(str(table))
    assert expectations.of(str(tmp_path / "sub" / "a b.rs"), "// expect: safe") == "unsafe"
    assert expectations.of(str(tmp_path / "other" / "a b.rs"), "") is None


def test_a_table_may_name_entries(tmp_path):
    (table := tmp_path / "t").write_text("file,entry,verdict\na.rs,one,safe\na.rs,,unsafe\n")
    found = [Expectations(str(table)).of(str(tmp_path / "a.rs"), "", entry, 2) for entry in ("one", "two")]
    assert found == ["safe", SOME_UNSAFE]


@pytest.mark.parametrize("line", [b"b.rs\tsat", b"b.rs", b"\tsafe", b"a.rs\tunsafe", b"caf\xe9.rs\tsafe"])
def test_a_bad_row_of_a_table_is_refused_by_its_line(tmp_path, line):
    (table := tmp_path / "t").write_bytes(b"file\tverdict\na.rs\tsafe\n" + line)
    with pytest.raises(InputError) as refusal:
        Expectations(str(table))
    assert (refusal.value.code, refusal.value.position) == ("U0303", f"{table}:3:1")


def test_only_the_comments_at_the_top_state_an_expectation():
    assert Expectations().of("a.rs", "// A title\n\n//expect: Unsafe, since …\nfn main() {}") == "unsafe"
    assert Expectations().of("a.rs", "fn main() {}\n// expect: safe") is None


class Hanging:
    limit = 0.1

    def run(self):
        time.sleep(600)


def test_a_job_that_overruns_its_limit_is_lost_alone():
    with LocalPool(1, None) as pool:
        pool.submit([Hanging(), Hanging()])
        done = []
        while len(pool):
            done += pool.wait(5)
    assert [each.value for each in done] == [Lost("did not end in 0.1 s", is_late=True)] * 2
