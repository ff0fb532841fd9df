"""Workbooks: number formats, formulas, merged cells and damage."""

import datetime
import random
import re
import zipfile

import openpyxl
import pytest

from exactcg.checker.errors import InputError
from exactcg.tables import limits, read

SHEET = "xl/worksheets/sheet1.xml"


def read_claims(path, **options):
    return read(path, **options).sources[0]


@pytest.fixture
def book(tmp_path):
    def book(rows, formats=None, merge=None):
        workbook = openpyxl.Workbook()
        for row in rows:
            workbook.active.append(row)
        for cell, code in (formats or {}).items():
            workbook.active[cell].number_format = code
        if merge:
            workbook.active.merge_cells(merge)
        workbook.save(tmp_path / "t.xlsx")
        return tmp_path / "t.xlsx"

    return book


def edit(path, member, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in (parts | {member: change(parts[member])}).items():
            archive.writestr(name, data)
    return path


@pytest.mark.parametrize(
    ("value", "code", "text"),
    [
        (0.33, "General", "0.33"),
        (0.1 + 0.2, "General", "0.3"),
        (0.33, "0.000", "0.330"),
        (1.2245, "0.000", "1.225"),
        (0.33, "0.0##", "0.33"),
        (0.33, r"#,##0.0000_);[Red]\(#,##0.0000\)", "0.3300"),
        (0.00477, "0.000E+00", "4.770e-3"),
        ("0.330", "0.0", "0.330"),
    ],
)
def test_precision_comes_from_the_number_format(book, value, code, text):
    (claim,) = read_claims(book([["n", "M", "d"], [4, 1048576, value]], {"B2": code, "C2": code})).claims
    assert (claim.points, claim.distance.text) == (1048576, text)


def test_titles_merged_cells_and_side_notes(book):
    rows = [["My codes"], [], ["n", "M", "radii"], [3, 10, "0.6 0.8", None, "new"], [None, 12, "0.6 0.8"]]
    source = read_claims(book(rows, merge="A4:A5"))
    assert [(claim.dim, claim.place[-20:]) for claim in source.claims] == [
        (3, f"sheet 'Sheet', row {n}") for n in (4, 5)
    ]
    assert "column 5 is not checked" in source.unchecked[0]


@pytest.mark.parametrize(
    ("row", "formats", "cause"),
    [
        ([4, 10, "=SQRT(1.5)"], {}, "cell C2: the formula has no stored value"),
        ([4, 10, datetime.date(2020, 3, 2)], {}, "cell C2, column 'd'.*number format"),
        ([4, 10, 0.5], {"C2": "0%"}, "cell C2.*number format"),
        ([4, 10, "#DIV/0!"], {}, "cell C2"),
        ([4, 10.5, 1], {"B2": "0"}, "cell B2.*not a whole number"),
        ([4, 2.0**100, 1], {}, "cell B2.*too long for a spreadsheet"),
    ],
)
def test_a_refusal_names_the_cell(book, row, formats, cause):
    with pytest.raises(InputError, match=f"t.xlsx, sheet 'Sheet', {cause}"):
        read_claims(book([["n", "M", "d"], row], formats))


def test_a_formula_gives_its_stored_value(book):
    path = book([["n", "M", "d"], [4, 10, "=SQRT(1.5)"]], {"C2": "0.00"})
    edit(path, SHEET, lambda xml: xml.replace(b"<v />", b"<v>1.2247</v>").replace(b"<v></v>", b"<v>1.2247</v>"))
    assert read_claims(path).claims[0].distance.text == "1.22"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda xml: xml + b" " * 2**20, "bytes when unpacked"),
        (lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml, "not a readable"),
        (lambda xml: b"<a>" * 99, "nesting"),
        (lambda xml: xml.replace(b'r="B2"', b'r="XFD2"'), "columns"),
    ],
)
def test_an_oversized_workbook_is_refused(book, monkeypatch, change, cause):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2**20)
    with pytest.raises(InputError, match=cause):
        read_claims(edit(book([["n", "M"], [4, 10]]), SHEET, change))


def test_a_damaged_workbook_is_read_or_refused(book):
    path, chance, outcomes = book([["n", "M", "d"], [4, 10, 1.224]]), random.Random(1), set()
    whole = path.read_bytes()
    for _ in range(200):
        data = bytearray(whole)
        data[chance.randrange(len(data))] ^= 1 << chance.randrange(8)
        path.write_bytes(data)
        try:
            outcomes.add(read_claims(path).claims[0].distance.text)
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"1.224", "refused"}


def test_shared_strings_with_raised_letters(book):
    path = book([["n", "M", "name"], [4, 10, 1.5]])
    raised = '<r><t>d</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>2</t></r>'
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("xl/strings.xml", f"<sst><si><t>unused</t></si><si>{raised}</si></sst>")
    link = b'<Relationship Id="s" Type="x/sharedStrings" Target="strings.xml"/></Relationships>'
    edit(path, "xl/_rels/workbook.xml.rels", lambda xml: xml.replace(b"</Relationships>", link))
    edit(path, SHEET, lambda xml: re.sub(b'<c r="C1".*?</c>', b'<c r="C1" t="s"><v>1</v></c>', xml))
    assert read_claims(path).claims[0].squared_distance.text == "1.5"
