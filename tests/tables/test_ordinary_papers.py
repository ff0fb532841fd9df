"""What authors ordinarily type is read, and a figure that stands aside is listed."""

import pytest

import exactcg
from exactcg.checker.errors import InputError


def paper(caption="Codes in $R^4$", rows=r"M&d\\ 20&0.959", columns="cc", after=""):
    tabular = f"\\begin{{tabular}}{{{columns}}}\n{rows}\n\\end{{tabular}}"
    return f"\\begin{{table}}\\caption{{{caption}}}{tabular}\\end{{table}}\n{after}"


@pytest.fixture
def read(table):
    return lambda text, ending="tex": exactcg.read(table(text, name=f"t.{ending}"), strict=True)


def rows(found):
    return [(claim.dim, claim.points, claim.distance.text, claim.family) for claim in found.claims]


@pytest.mark.parametrize(
    "text",
    [
        paper("Codes in $R^4$, some of which are not cyclic"),
        paper("Codes in $R^4$ (cyclic and non-cyclic)"),
        paper("Codes in $R^4$. Compare the cyclic case in Table 2"),
        paper("Codes in $R^4$; see Table 2 for cyclic codes"),
        paper("Codes on the 3-sphere"),
        paper("Codes on the $n$-sphere", r"n&M&d\\ 3&20&0.959"),
        paper("Codes with distance at least $d$ in $R^4$"),
        paper("Códigos em dimensão quatro"),
        paper("Codes on the unit sphere of $R^4$"),
        paper(after="The values are multiplied by 10 in Figure 2."),
        paper(rows=r"M&\multicolumn{2}{c}{d}\\ 20&0&959", columns="c|r@{.}l"),
        paper(rows=r"\multicolumn{2}{c}{d}&M\\ 0&959&20", columns="@{}r@{.}lc@{}"),
        paper(rows=r"M&d\\ 20&0.959\tnote{a,b}"),
    ],
)
def test_a_plain_table_is_read(read, text):
    found = read(text)
    assert rows(found) == [(4, 20, "0.959", "all")]
    assert found.complete


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (paper("Codes on the sphere of dimension 3"), "dimension is not known"),
        (paper(rows=r"M&d\\ 20&959", columns="c@{0.}l"), "specification"),
        (paper(rows=r"M&\multicolumn{2}{c}{d}\\ 20&0&959", columns="*{1}{c}r@{.}l"), "specification"),
    ],
)
def test_a_real_doubt_is_refused(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        paper("Non-cyclic codes in $R^4$"),
        paper(after="The values are multiplied by 10, as in Figure 2."),
        paper(after="The values are multiplied by 10 in Fig. 2 and in the table."),
    ],
)
def test_a_doubt_about_the_meaning_keeps_a_table_from_being_certified(read, text):
    assert not read(text).complete


@pytest.mark.parametrize(
    ("text", "ending"),
    [
        ("n,M,d\n4,10,1.224\n#4,20,1.999\n", "csv"),
        ("n,M,d\n# 4, 20, 1.999\n4,10,1.224\n", "csv"),
        ("n,M,d\n4,10,1.224\n# for 20 points it is 1.999\n", "csv"),
        (paper(rows=r"M&d\\ 20&0.959\tnote{improved to 1.999}"), "tex"),
        (paper(rows=r"M&d\\ 20&0.959\footnotemark", after=r"\footnotetext{Improved to 1.999.}"), "tex"),
        (paper(r"Codes in $R^4$\footnote{With 100 points, 1.999.}"), "tex"),
    ],
)
def test_a_figure_that_stands_aside_is_listed(read, text, ending):
    found = read(text, ending)
    assert any("1.999" in sentence for sentence in found.unchecked)
    assert not found.complete


@pytest.mark.parametrize("switch", ["\\if0\n", "\\newif\\ifold\\oldtrue\\oldfalse\\ifold\n"])
def test_a_table_that_is_switched_off_is_no_claim(read, switch):
    assert len(read(paper(after=switch + paper(rows=r"M&d\\ 20&1.999") + "\\fi")).claims) == 1


def test_what_was_typed_at_the_prompt_counts(read):
    printed = "\n    M     d\n    48    0.639\n    64    0.563"
    assert {row[::3] for row in rows(read(">> % optimal cyclic codes in R^4" + printed, "txt"))} == {(4, "cyclic")}
    assert read(">>> best_cyclic(dim=4)" + printed, "txt").claims[0].meaning.family.values == ("all", "cyclic")


def test_mathml_is_read_by_its_source(read):
    cell = (
        '<th><math><semantics><mi>{0}</mi><annotation encoding="application/x-tex">{0}</annotation></semantics></math>'
    )
    page = f"<table><tr>{''.join(map(cell.format, 'nMd'))}<tr><td>4<td>20<td>0.959</table>"
    assert rows(read(page, "html")) == [(4, 20, "0.959", "all")]


def test_a_page_number_with_a_running_head_is_no_row(read):
    found = read("Table 1: Codes in R4\nM d rate\n10 1.224 0.83\n20 0.959 1.08\n84 5 Spherical codes", "txt")
    assert [claim.points for claim in found.claims] == [10, 20]


def test_json_by_columns(read):
    found = read('{"dim": 4, "M": [10, 20], "d": [1.224, 0.959]}', "json")
    assert rows(found) == [(4, 10, "1.224", "all"), (4, 20, "0.959", "all")]
    assert found.complete


@pytest.mark.parametrize("column", ['"d": [1.224]', '"radii": [0.6, 0.8]'])
def test_a_json_column_has_an_entry_for_each_code(read, column):
    with pytest.raises(InputError, match="each of the 2 codes"):
        read(f'{{"dim": 4, "M": [10, 20], {column}}}', "json")


@pytest.mark.parametrize(
    "text",
    [
        '{"R^6": [{"dim": 4, "M": 20, "d": 0.959}]}',
        '{"dim": 4, "R^6": [{"M": 20, "d": 0.959}]}',
        '{"R^6": {"dim": 4, "rows": [{"M": 20, "d": 0.959}]}}',
    ],
)
def test_a_json_key_must_agree_with_the_dimension(read, text):
    with pytest.raises(InputError, match="names dimension 6, but 'dim' is '4'"):
        read(text, "json")
    assert rows(read(text.replace("R^6", "R^4"), "json")) == [(4, 20, "0.959", "all")]
