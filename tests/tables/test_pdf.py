"""PDF files that the tests make: by pdflatex, by matplotlib, and from drawing instructions."""

import re
import zlib
from concurrent.futures import ThreadPoolExecutor

import pytest

from exactcg.checker.errors import InputError
from exactcg.tables.formats import pdf
from exactcg.tables.formats.pdf import limits
from exactcg.tables.grid import Copy
from exactcg.tables.notation.names import Names
from exactcg.tables.reading import read

CAPTION = "Table 1: Optimum codes in dimension 4."
ROWS = [["M", "d"], ["10", "1.224"], ["20", "0.959"]]
PROSE = "A group code is the orbit of one unit vector under a finite group of orthogonal matrices. " * 6
PICTURE = "q {} 0 0 {} {} {} cm BI /W 2 /H 1 /BPC 8 /CS /G ID ab\nEI Q "


def text(x, y, words, size=10, font="F"):
    escaped = words.replace("(", r"\(").replace(")", r"\)")
    return f"BT /{font} {size} Tf {x} {y} Td ({escaped}) Tj ET "


def table(rows=ROWS, caption=CAPTION, x=100, y=700):
    cells = (text(x + 70 * j, y - 20 - 14 * i, cell) for i, row in enumerate(rows) for j, cell in enumerate(row))
    return text(x, y, caption) + "".join(cells)


def build(*pages, trailer=""):
    """Return a file with these instructions on its pages. F is Helvetica, S is Symbol, and U names no letters."""
    fonts = (
        "/F <</Subtype/Type1/BaseFont/Helvetica>> /S <</Subtype/Type1/BaseFont/Symbol>> /U <</Subtype/Type1"
        f"/BaseFont/Odd/FirstChar 46/Widths[{'500 ' * 12}]/Encoding<</Differences[46 {'/g7 ' * 12}]>>>>"
    )
    kids = " ".join(f"{3 + 2 * index} 0 R" for index in range(len(pages)))
    objects = [b"<</Type/Catalog/Pages 2 0 R>>", f"<</Type/Pages/Count {len(pages)}/Kids[{kids}]>>".encode()]
    for page in pages:
        packed = zlib.compress(page.encode("latin-1"))
        box = f"/MediaBox[0 0 600 800]/Resources<</Font<<{fonts}>>>>/Contents {len(objects) + 2} 0 R"
        objects.append(f"<</Type/Page/Parent 2 0 R{box}>>".encode())
        objects.append(b"<</Length %d/Filter/FlateDecode>>\nstream\n%b\nendstream" % (len(packed), packed))
    data, index = b"%PDF-1.4\n", b"xref\n0 %d\n0000000000 65535 f \n" % (len(objects) + 1)
    for number, body in enumerate(objects, 1):
        index += b"%010d 00000 n \n" % len(data)
        data += b"%d 0 obj\n%b\nendobj\n" % (number, body)
    return data + index + f"trailer\n<</Root 1 0 R{trailer}>>\nstartxref\n{len(data)}\n%%EOF\n".encode()


def document(data):
    return pdf.read(data, Names(None))


def cells(found):
    return [[row.cells.get(column, "") for column in range(row.width)] for row in found.rows]


def blocking(data):
    return " ".join(omission.sentence for omission in document(data).omissions if omission.blocking)


@pytest.fixture(scope="module")
def typeset(pdflatex, tmp_path_factory):
    def make(body, options="", preamble=""):
        folder = tmp_path_factory.mktemp("pdf")
        packages = r"\usepackage{amsmath,amssymb,graphicx,longtable}"
        source = rf"\documentclass[{options}]{{article}}{packages}{preamble}\begin{{document}}{body}\end{{document}}"
        (folder / "paper.tex").write_text(source, encoding="utf-8")
        return pdflatex(folder / "paper.tex")

    return make


def tabular(columns, rows, caption="", kind="table"):
    grid = rf"\begin{{tabular}}{{{columns}}}{rows}\end{{tabular}}"
    return rf"\begin{{{kind}}}[htp]\centering\caption{{{caption}}}{grid}\end{{{kind}}}" if caption else grid


@pytest.mark.parametrize(("distance", "code"), [("0,468", 0), ("0,478", 1)])
def test_a_paper_in_two_columns_is_decided(typeset, run, distance, code):
    rows = rf"""\hline $M$&$d_{{\min}}$&Group&Generators\\\hline $10$&$1,224$&$\mathbb Z_{{10}}$&$(1,3)$\\
        $10^2$&${distance}$&$\mathbb Z_5\oplus\mathbb Z_{{20}}$&$\begin{{pmatrix}}0&20\\5&10\end{{pmatrix}}$\\\hline"""
    formulas = r"""\[G=\begin{pmatrix}0.707&-0.707\\0.707&0.707\end{pmatrix}\]
        \begin{align}d_1&=0.468&M&=100\\d_2&=0.330&M&=200\end{align}"""
    codes = tabular("|r|c|c|c|", rows, r"Optimum commutative group codes in $\mathbb R^4$.")
    path = typeset(PROSE + formulas + codes + PROSE * 12, "twocolumn")
    claims = read(path)
    assert [(claim.points, claim.dim, claim.group) for claim in claims.claims] == [(10, 4, (10,)), (100, 4, (5, 20))]
    assert claims.claims[1].generators == ((0, 20), (5, 10))
    assert claims.claims[0].place.endswith("of page 1")
    assert not claims.unchecked
    assert run("audit", path)[0] == code


@pytest.mark.parametrize("preamble", ["", r"\usepackage[T1]{fontenc}\usepackage{lmodern}"])
def test_formulas_and_accents_are_spelled(typeset, preamble):
    rows = r"""$M$&$d^2_{\min}$&$\delta_1$&d\_min\\\hline
        1\,000&$\frac{\sqrt{10}}{2}$&$\sqrt{\dfrac83}$&\pmb{1.414}$^*$\\
        $2^{10}$&$1.4\times10^{-3}$&\underline{0.707}&$2\sin(\pi/5)$"""
    caption = r"C\'odigos \'otimos: constru\c c\~ao dif\'icil, efficient"
    (found,) = document(typeset(tabular("cccc", rows, caption), preamble=preamble).read_bytes()).tables
    assert found.titles == ["Table 1: Códigos ótimos: construção difícil, efficient"]
    assert cells(found) == [
        ["M", "d^{2}_{min}", "δ_{1}", "d_min"],
        ["1 000", r"\frac{\sqrt{10}}{2}", r"\sqrt{\frac{8}{3}}", "1.414^{∗}"],
        ["2^{10}", "1.4 × 10^{−3}", "0.707", "2 sin(π/5)"],
    ]


@pytest.fixture(scope="module")
def layouts(typeset):
    plain = r"\hline M&d\\\hline 10&1.224\\20&0.959\\\hline"
    tiers = r"&\multicolumn{2}{c}{$R^4$}&\multicolumn{2}{c}{$R^6$}\\ M&d&Bound&d&Bound\\ 10&1.224&1.474&1.414&1.820"
    merged = r"""n&M&d&Remark\\\hline\smash{\raisebox{-6pt}{4}}&10&1.224&\\&20&0.959&\\\hline
        6&10&1.414&found by an exhaustive search\\\multicolumn{4}{c}{Codes that are larger}\\6&20&1.240&"""
    tight = r"M&d&$r_1$&$r_2$&Group\\10&1.224&0.707&0.707&$Z_{10}$\\100&0.468&0.757&0.653&$Z_5\times Z_{20}$"
    half = r"\begin{minipage}{.4\textwidth}\centering %s\caption{%s}\end{minipage}"
    long = "".join(rf"{points}&0.{points}\\" for points in range(100, 190))
    body = [
        tabular("ccccc", tiers, "Tiers"),
        tabular("cccp{2cm}", merged, "Merged"),
        r"{\tabcolsep1.4pt" + tabular("rcccc", tight, "Tight") + "}",
        r"\begin{table}[h]" + half % (tabular("cc", plain), "Left"),
        half % (tabular("cc", plain.replace("1.224", "1.414")), "Right") + r"\end{table}\clearpage",
        r"Here $d$ is the packing radius. The codes in $R^4$ are these:\begin{center}" + tabular("cc", plain),
        r"\\{\footnotesize $^*$ Best known only.}\end{center}" + PROSE,
        r"\begin{longtable}{cc}\caption{Long}\\M&d\\" + long + r"\end{longtable}\clearpage",
        r"\rotatebox{90}{\parbox{8cm}{\centering Table 7: Turned\\" + tabular("cc", plain) + "}}",
    ]
    found = document(typeset("\n".join(body), preamble=r"\pagestyle{myheadings}\markright{Codes}").read_bytes())
    assert not found.omissions
    assert not any(each.flaw for each in found.tables)
    return {each.titles[0].split(": ")[-1]: each for each in found.tables}


def test_a_name_spans_the_columns_under_it(layouts):
    assert cells(layouts["Tiers"])[:2] == [["", "R^{4}", "R^{4}", "R^{6}", "R^{6}"], ["M", "d", "Bound", "d", "Bound"]]
    assert isinstance(layouts["Tiers"].rows[0].cells[2], Copy)


def test_cells_over_several_rows_lines_or_columns(layouts):
    assert cells(layouts["Merged"])[1:] == [
        ["4", "10", "1.224", ""],
        ["4", "20", "0.959", ""],
        ["6", "10", "1.414", "found by an exhaustive search"],
        ["Codes that are larger"] * 4,
        ["6", "20", "1.240", ""],
    ]


def test_columns_as_close_as_words(layouts):
    assert cells(layouts["Tight"])[2] == ["100", "0.468", "0.757", "0.653", "Z_{5} × Z_{20}"]


def test_tables_side_by_side_keep_their_captions(layouts):
    assert cells(layouts["Left"]) == ROWS
    assert cells(layouts["Right"])[1] == ["10", "1.414"]


def test_a_table_without_a_caption_has_its_sentence_and_its_note(layouts):
    found = layouts["The codes in R^{4} are these:"]
    assert found.notes == ["^{∗} Best known only."]
    assert "Here d is the packing radius." in found.nearby


def test_a_table_goes_on_past_running_heads(layouts):
    assert cells(layouts["Long"]) == [["M", "d"], *([str(points), f"0.{points}"] for points in range(100, 190))]
    assert len({row.file for row in layouts["Long"].rows}) == 3


def test_a_turned_table(layouts):
    assert cells(layouts["Turned"]) == ROWS


def test_a_plot_is_no_table_and_a_drawn_table_is_one(tmp_path):
    from matplotlib.backends.backend_pdf import PdfPages
    from matplotlib.figure import Figure

    plot, drawn = Figure(), Figure()
    for axes in plot.subplots(1, 2):
        axes.plot([10, 20, 50, 100], [1.2, 0.9, 0.6, 0.4])
        axes.set(xlabel="M", ylabel="d")
    axes = drawn.subplots()
    axes.set_axis_off()
    axes.set_title("Table 1: Optimum codes in $R^4$")
    axes.table(ROWS[1:], colLabels=["M", "$d_{min}$"], loc="center")
    with PdfPages(tmp_path / "plots.pdf") as pages:
        pages.savefig(plot)
        pages.savefig(drawn)
    claims = read(tmp_path / "plots.pdf")
    assert [(claim.points, claim.dim) for claim in claims.claims] == [(10, 4), (20, 4)]
    assert not claims.unchecked


@pytest.mark.parametrize(
    "extra",
    [
        "3 Tr " + text(195, 666, "9"),
        "1 g " + text(195, 666, "9"),
        "0 0 50 50 re W n " + text(195, 666, "9"),
        text(170.3, 666, "1.224"),
        "q 0 1 -1 0 30 500 cm " + text(0, 0, "arXiv:1234.56789v1 [cs.IT] 1 Jan 2020", 20) + "Q",
        "".join(text(60, 700 - 12 * line, str(line + 1), 5) for line in range(8)),
    ],
    ids=["invisible", "white", "clipped", "overprinted", "stamp", "line numbers"],
)
def test_what_is_no_part_of_a_table_is_left_out(extra):
    (found,) = document(build(table() + extra)).tables
    assert (cells(found), found.titles, found.flaw) == (ROWS, [CAPTION], "")


@pytest.mark.parametrize("header", [[], ROWS[:1]])
def test_a_section_title_at_the_foot_of_a_page_serves_the_next(tmp_path, header):
    first = table([ROWS[0], ["Dimension 4"], *ROWS[1:], ["Dimension 6"]], "Table 1: Optimum codes.")
    (tmp_path / "cut.pdf").write_bytes(build(first, table([*header, ["10", "1.414"], ["20", "1.240"]], "")))
    assert [claim.dim for claim in read(tmp_path / "cut.pdf").claims] == [4, 4, 6, 6]


def test_contents_and_a_list_of_tables_are_no_tables():
    entries = [["4.1", "Lattices" + " ." * 20, "", "", "12"], ["4.2", "Codes" + " ." * 20, "", "", "15"]]
    found = document(build(table(entries, "Contents") + text(100, 500, CAPTION + " ." * 20 + " 2"), table()))
    assert ([cells(each) for each in found.tables], found.omissions) == ([ROWS], {})


def test_consecutive_sizes_are_no_line_numbers():
    rows = [["M", "d"], ["2", "2.000"], ["3", "1.732"], ["4", "1.632"], ["5", "1.581"]]
    assert cells(document(build(table(rows))).tables[0]) == rows


def test_an_exponent_drawn_last_and_a_letter_in_the_symbol_font():
    extra = text(175.6, 684, "2", 7) + text(240, 680, "d", font="S")
    (found,) = document(build(table([ROWS[0], *([*row, "0.707"] for row in ROWS[1:])]) + extra)).tables
    assert cells(found)[0] == ["M", "d^{2}", "δ"]


def test_a_figure_over_another_is_refused(tmp_path):
    (tmp_path / "mended.pdf").write_bytes(build(table() + text(171, 666, "1.324")))
    with pytest.raises(InputError, match="two entries stand in one column"):
        read(tmp_path / "mended.pdf")


@pytest.mark.parametrize(
    ("page", "cause"),
    [
        (PICTURE.format(600, 800, 0, 0) + "3 Tr " + table(), "page 2: .* a scan"),
        (text(100, 700, "Table 2: More codes.") + PICTURE.format(200, 100, 100, 590), "page 2: no table .* a picture"),
        ("".join(text(100, 700 - 14 * row, "1.224", font="U") for row in range(3)), "page 2: .* fonts"),
        (table(y=30), "page 2: .* run off its edge"),
        (table([["30", "", "0.831", "0.864"], ["40", "", "0.714", "0.750"]], ""), "page 2: .* columns differ"),
    ],
    ids=["scan", "picture", "font", "edge", "columns"],
)
def test_what_cannot_be_read_blocks_the_verdict(page, cause):
    assert re.search(cause, blocking(build(table(), page)))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (build(PICTURE.format(600, 800, 0, 0)), "is a scan"),
        (build(table() + PICTURE.format(600, 800, 0, 0)), "is a scan"),
        (build(table())[:-40], "cut short"),
        (build(table()).replace(b"stream\nx", b"stream\ny"), "page 1: .* damaged"),
        (build(table()).replace(b"/Contents 4", b"/Contents 9"), "page 1: .* damaged"),
        (build(table()).replace(b"/Count 1", b"/Count 2"), "announces 2 pages"),
        (build(table(), trailer="/ID[(a)(a)]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O(a)/U(b)>>"), "encrypted"),
        (b"%PDF-1.4\n%%EOF", "damaged"),
    ],
    ids=["scan", "hidden layer", "truncated", "stream", "contents", "count", "encrypted", "empty"],
)
def test_an_unreadable_file_is_refused_by_name(data, cause):
    with pytest.raises(InputError, match=cause):
        document(data)


@pytest.mark.parametrize("limit", ["PAGES", "GLYPHS", "PAGE_GLYPHS", "UNPACKED_BYTES", "DRAWN_BYTES"])
def test_limits(monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(InputError, match="which is the limit"):
        document(build(table(), table()))


def test_threads_share_nothing():
    tables = [[ROWS[0], [str(points), "0.959"], ROWS[1]] for points in range(20, 28)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda rows: cells(document(build(table(rows))).tables[0]), tables)) == tables
