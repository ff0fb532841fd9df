"""Word documents, notebooks, and LaTeX source in folders and archives."""

import gzip
import hashlib
import io
import json
import tarfile
import zipfile

import docx
import pytest
from docx.oxml import parse_xml

import exactcg
from exactcg.tables import formats, limits
from exactcg.tables.notation.names import Names

SPACES = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math" '
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
)


def figures(found):
    return [(claim.dim, claim.points, claim.distance and claim.distance.text) for claim in found.claims]


def places(found):
    return [claim.place.partition(", ")[2] for claim in found.claims]


def run(text, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"


def paragraph(content, style="Normal"):
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/></w:pPr>{content if "<" in content else run(content)}</w:p>'


def cell(content, properties=""):
    return (
        f"<w:tc><w:tcPr>{properties}</w:tcPr>{content if content.startswith('<w:tbl') else paragraph(content)}</w:tc>"
    )


def grid(*rows):
    cells = ("".join(each if each.startswith("<w:tc>") else cell(each) for each in row) for row in rows)
    return f"<w:tbl>{''.join(f'<w:tr>{row}</w:tr>' for row in cells)}</w:tbl>"


RAISED = '<w:vertAlign w:val="superscript"/>'
IN_R4, IN_R6 = grid(["M", "d"], ["20", "0.959"]), grid(["M", "d"], ["10", "1.414"])
FIELD = '<w:r><w:instrText>SEQ Table 6</w:instrText></w:r><w:fldSimple w:instr="SEQ">' + run("1") + "</w:fldSimple>"
FIRST = paragraph(run("Table ") + FIELD + run(". Codes in R") + run("4", RAISED), "Caption")
SECOND = paragraph("Tabla 2: Codes in R^6")


@pytest.fixture
def word(tmp_path):
    def write(*blocks):
        document = docx.Document()
        document.element.body[:] = list(parse_xml(f"<w:body {SPACES}>{''.join(blocks)}</w:body>"))
        document.save(tmp_path / "t.docx")
        return tmp_path / "t.docx"

    return write


def boxed(content):
    box = f"<w:pict><w:txbxContent>{content}</w:txbxContent></w:pict>"
    forms = f"<mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback>"
    return paragraph(f"<w:r><mc:AlternateContent>{forms}</mc:AlternateContent></w:r>")


@pytest.mark.parametrize(
    "blocks",
    [
        [FIRST, IN_R4, paragraph(""), SECOND, IN_R6],
        [IN_R4, FIRST, IN_R6, SECOND],
        [paragraph("Codes in R^4", "Heading1"), IN_R4, paragraph("Codes in R^6", "Heading1"), IN_R6],
        [paragraph("In R^4:"), IN_R4, paragraph(run("In R^6", "<w:b/>")), paragraph("We found:"), IN_R6],
        [boxed(FIRST + IN_R4), f"<w:sdt><w:sdtContent>{SECOND}{IN_R6}</w:sdtContent></w:sdt>"],
        [grid([f"<w:tc>{FIRST}{IN_R4}</w:tc>", f"<w:tc>{SECOND}{IN_R6}</w:tc>"])],
    ],
    ids=["above", "below", "headings", "by hand", "box and control", "nested"],
)
def test_each_table_of_a_word_document_has_its_caption(word, blocks):
    found = exactcg.read(word(*blocks))
    assert (figures(found), found.unchecked) == ([(4, 20, "0.959"), (6, 10, "1.414")], [])
    assert places(found) == ["line 2 of table 1", "line 2 of table 2"]


def test_what_a_word_cell_prints(word):
    two, three = "<m:r><m:t>2</m:t></m:r>", "<m:r><m:t>3</m:t></m:r>"
    root = f"<m:oMath><m:rad><m:deg/><m:e><m:f><m:num>{three}</m:num><m:den>{two}</m:den></m:f></m:e></m:rad></m:oMath>"
    delta = run("d", '<w:rFonts w:ascii="Symbol"/>')
    changed = f"{run('0.9')}<w:del>{run('11')}</w:del><w:ins>{run('59')}</w:ins>{run('7', '<w:vanish/>')}"
    group = run("Z2") + '<w:r><w:sym w:font="Symbol" w:char="F0B4"/></w:r>' + run("Z5")
    table = grid(
        ["n", "M", "d", delta + run("1"), delta + run("2"), "group"],
        [cell("4", '<w:vMerge w:val="restart"/>'), "20", changed, "0.678", "0.734", ""],
        [cell("", "<w:vMerge/>"), run("10") + run("1", RAISED), root, cell("", '<w:gridSpan w:val="2"/>'), group],
    )
    deleted = f"<w:tr><w:trPr><w:del/></w:trPr>{cell('4')}{cell('30')}</w:tr></w:tbl>"
    first, second = exactcg.read(word(table.replace("</w:tbl>", deleted))).claims
    assert (first.distance.text, [radius.text for radius in first.radii]) == ("0.959", ["0.678", "0.734"])
    assert (second.dim, second.points, second.group, second.distance.value) == (4, 10, (2, 5), ("sqrt", 1.5))


@pytest.mark.parametrize("content", [run("0.9") + "<w:r><w:drawing/></w:r>", run("0.9", "<w:strike/>")])
def test_a_picture_or_a_struck_figure_is_no_number(word, content):
    with pytest.raises(exactcg.InputError, match="line 2 of table 1, column 'd'"):
        exactcg.read(word(FIRST, grid(["M", "d"], ["20", content])))


@pytest.mark.parametrize(
    ("blocks", "cause"),
    [
        ([SECOND, paragraph("<w:r><w:drawing/></w:r>")], "no cells were found"),
        ([paragraph("M\td"), paragraph("10\t1.999")], "line 3 of the text: the figures"),
    ],
)
def test_what_is_no_word_table_blocks(word, blocks, cause):
    found = exactcg.read(word(FIRST, IN_R4, *blocks))
    assert (found.complete, cause in found.unchecked[0]) == (False, True)


def test_a_word_file_is_measured_before_it_is_opened(word, monkeypatch):
    path = word(FIRST, IN_R4)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    with pytest.raises(exactcg.InputError, match="bytes when unpacked"):
        exactcg.read(path)


def notebook(table, *cells):
    made = [
        {"cell_type": "markdown", "source": each}
        if isinstance(each, str)
        else {"cell_type": "code", "source": "M,d\n10,1.999", "outputs": each}
        for each in cells
    ]
    return table(json.dumps({"cells": made, "nbformat": 4}), name="t.ipynb")


def shown(**forms):
    return {"output_type": "display_data", "data": {f"text/{name}": text for name, text in forms.items()}}


def printed(text):
    return {"output_type": "stream", "name": "stdout", "text": text}


@pytest.mark.parametrize(
    "last",
    [
        [shown(html="<table><tr><th><th>M<th>d<tr><th>0<td>20<td>0.959</table>", plain="   M  d\n0  20  0.959")],
        [shown(markdown="|M|d|\n|-|-|\n|20|0.959|", plain="<IPython.core.display.Markdown object>")],
        [shown(latex=r"\begin{tabular}{cc}M&d\\20&0.959\end{tabular}")],
        [printed("M d\n20 0.9"), printed("59\ndone\n"), shown(plain="<Figure size 640x480 with 1 Axes>")],
        "|M|d|\n|-|-|\n|20|0.959|",
    ],
    ids=["html", "markdown", "latex", "stream", "cell"],
)
def test_a_notebook(table, last):
    path = notebook(table, "# Search\nThe cyclic codes in R^4 are:", [printed("loading")], last)
    found = exactcg.read(path)
    assert (figures(found), found.unchecked, "cell 3" in places(found)[0]) == ([(4, 20, "0.959")], [], True)
    assert formats.load(str(path), Names())[0].tables[0].titles == ["The cyclic codes in R^4 are:", "Search"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"cells": [', "not JSON"),
        ("[]", "no 'cells'"),
        ('{"cells": [{"cell_type": "code", "outputs": 3}]}', "cell 1: .*'outputs'"),
        ('{"cells": [{"cell_type": "markdown", "source": "|n|M|\\n|-|-|\\n|4|x|"}]}', "line 3 of cell 1"),
    ],
)
def test_a_bad_notebook(table, text, cause):
    with pytest.raises(exactcg.InputError, match=cause):
        exactcg.read(table(text, name="t.ipynb"))


TABLE = b"\\begin{tabular}{ccc}n&M&d\\\\\n4&20&0.959\\end{tabular}"
PAPER = b"\\documentclass{article}\\begin{document}%s\\end{document}"
SOURCE = {"p/main.tex": PAPER % b"\\input{tables/t1}", "p/tables/t1.tex": TABLE, "p/old.tex": TABLE, "p/f.pdf": b"\0"}


def tar(files, links=()):
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w") as archive:
        for name, data in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
        for name, target in links:
            member = tarfile.TarInfo(name)
            member.type, member.linkname = tarfile.SYMTYPE, target
            archive.addfile(member)
    return buffer.getvalue()


def zipped(files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


@pytest.fixture
def read(tmp_path):
    def read(data):
        (tmp_path / "2101.00001v2").write_bytes(data)
        return exactcg.read(tmp_path / "2101.00001v2")

    return read


@pytest.mark.parametrize("pack", [tar, zipped, lambda files: gzip.compress(tar(files)), None])
def test_a_source_tree(read, tmp_path, pack):
    for name, data in {} if pack else SOURCE.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(data)
    found = read(pack(SOURCE)) if pack else exactcg.read(tmp_path)
    (source,) = found.sources
    assert (figures(found), places(found), found.complete) == ([(4, 20, "0.959")], ["line 2 of p/tables/t1.tex"], True)
    assert dict(source.included)[f"{source.path}/p/tables/t1.tex"] == hashlib.sha256(TABLE).hexdigest()
    assert ["p/old.tex: its tables are not checked" in sentence for sentence in found.unchecked] == [True]


def test_one_gzipped_file(read):
    assert figures(read(gzip.compress(PAPER % TABLE))) == [(4, 20, "0.959")]


@pytest.mark.parametrize(
    "readme",
    [
        {"00README.XXX": b"b.tex ignore"},
        {"00README.json": b'{"sources": [{"usage": "toplevel", "filename": "a.tex"}]}'},
    ],
)
def test_a_readme_chooses_the_main_file(read, readme):
    papers = dict.fromkeys(["a.tex", "b.tex"], PAPER % TABLE)
    assert (len(read(tar(papers)).claims), places(read(tar(papers | readme)))) == (2, ["line 2 of a.tex"])


@pytest.mark.parametrize("command", [b"\\input{link}", b"\\input{../outside}", b"\\mytable{t1}"])
def test_what_an_archive_does_not_give_blocks(read, tmp_path, command):
    (tmp_path / "outside.tex").write_bytes(TABLE)
    found = read(tar({"a.tex": PAPER % (TABLE + command), "t1.tex": TABLE}, [("link.tex", "outside.tex")]))
    assert (len(found.claims), found.complete) == (1, False)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (tar({"../a.tex": TABLE}), "no plain name"),
        (zipped({"/a.tex": TABLE}), "no plain name"),
        (tar({"a.csv": b"M"}), "no .tex file"),
        (gzip.compress(tar(SOURCE))[:-20], "cannot be unpacked"),
        (gzip.compress(b" " * 50_000), "bytes when unpacked"),
        (zipped(dict.fromkeys("abcdef", b"")), "files in the archive"),
        (tar({"a.tex": PAPER % TABLE[:-13]}), "line 1 of a.tex: the table never ends"),
    ],
    ids=range(7),
)
def test_a_bad_archive(read, monkeypatch, data, cause):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 40_000)
    monkeypatch.setattr(limits, "MEMBERS", 5)
    with pytest.raises(exactcg.InputError, match=cause):
        read(data)
