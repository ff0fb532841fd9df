"""Shapes, captions, notes and cells: each is read rightly, or refused."""

import pytest

import exactcg


@pytest.fixture
def read(table):
    def read(rows, caption="Codes", **options):
        body = "\\\\\n".join(rows.split(" // "))
        text = f"\\begin{{table}}\\caption{{{caption}}}\\begin{{tabular}}{{c}}\n{body}\n\\end{{tabular}}\\end{{table}}"
        return exactcg.read(table(text, name="t.tex"), strict=True, **options)

    return read


@pytest.mark.parametrize(
    "rows",
    [
        r"$M \backslash n$&4&6 // 10&1.224&1.414",
        r"\diagbox{$n$}{$M$}&10 // 4&1.224 // 6&1.414",
        r"&\multicolumn{2}{c}{$n$} // $M$&4&6 // 10&1.224&1.414 // 20&--&",
        r"M&$n=4$&$\mathbb{R}^6$ // 10&1.224&1.414",
        r"M&\multicolumn{2}{c}{$d_{\min}$} // &$n=4$&$n=6$ // 10&1.224&1.414",
        r"n&M&d&&n&M&d // 4&10&1.224&&6&10&1.414",
        r"n&4&6 // M&10&10 // d&1.224&1.414",
        r"M&d // \multicolumn{2}{c}{$R^4$} // 10&1.224 // \multicolumn{2}{c}{Dimension 6} // 10&1.414",
        r"n&M&d\cite{a} // 4&10&1.224\tnote{a} // 6&''&1.414 [3]",
        r"Ambient&Number&Minimum // dimension&of points&distance // 4&10&1.224 // 6&10&1.414$^{\mathrm{b}}$",
    ],
)
def test_shapes(read, rows):
    found = read(rows, "Minimum distances")
    assert [(c.dim, c.points, c.distance.text) for c in found.claims] == [(4, 10, "1.224"), (6, 10, "1.414")]
    assert found.complete


@pytest.mark.parametrize(
    "caption",
    [
        "On $S^n$, $n=3$",
        "In $R^{2k}$ for $k=2$",
        r"On $S^3 \subset R^4$",
        "On 2-dimensional tori in $R^4$",
        "Dimension $2n$, $n=2$",
    ],
)
def test_a_plain_statement_gives_the_dimension(read, caption):
    assert read("M&d // 20&0.959", caption).claims[0].dim == 4


@pytest.mark.parametrize(
    "caption",
    [
        r"On $S^1 \times S^1$",
        "In $C^2$",
        "With $n=2$ planes",
        "Built from those in $R^2$",
        "In $R^4$ and higher dimensions",
        "Up to dimension 8",
        "On $R^2/Z^2$",
        "From two-dimensional rotations",
        "Of complex dimension 2",
    ],
)
def test_no_other_does(read, caption):
    with pytest.raises(exactcg.InputError, match="give --dim"):
        read("M&d // 20&0.959", caption)


def test_statements_that_disagree_are_both_quoted(read):
    with pytest.raises(exactcg.InputError, match=r"'n = 6'.*'In R\^4'"):
        read(r"M&d // \multicolumn{2}{c}{n = 6} // 20&1.240", "In $R^4$")


def test_a_title_says_what_the_letter_n_is(read):
    assert read("n&M&d // 3&10&1.224", "Codes on $S^n$").claims[0].dim == 4


@pytest.mark.parametrize(
    "header",
    [
        r"$\log_2$& // M&d",
        "M&d // (thousands)&",
        "&Half of // M&d",
    ],
)
def test_no_word_of_a_header_is_dropped(read, header):
    try:
        claims = read(f"{header} // 10&1.224", "In $R^4$").claims
    except exactcg.InputError:
        claims = []
    assert claims == []


@pytest.mark.parametrize(
    "row",
    [
        f"10&{cell}"
        for cell in ("0.95-0.90", "0.9 / 2", "0.9+/-0.5", "1--2", "1.4-sqrt(2)", "1/2-1/3", "(0.9)-(0.8)", ".9-.8")
    ]
    + [f"{cell}&1.224" for cell in ("20/2", "12-2", "8+2", "2^4-2^2")],
)
def test_two_figures_are_never_arithmetic(read, row):
    with pytest.raises(exactcg.InputError, match="line 3"):
        read(f"M&d // {row}", dim=4)


def test_each_method_is_a_claim_with_its_own_generators(read):
    rows = r"M&\multicolumn{2}{c}{Exact}&\multicolumn{2}{c}{Heuristic} // &d&gen&d&gen // 10&1.224&(1 3)&1.0&(1 2)"
    columns = {"d": "distance", "gen": "generators"}
    found = [(c.distance.text, c.generators, c.claim) for c in read(rows, dim=4, columns=columns).claims]
    assert found == [("1.224", ((1, 3),), "optimum"), ("1.0", ((1, 2),), "achieved")]


@pytest.mark.parametrize(
    ("columns", "cause"), [({"e": "distance"}, "no column is named 'e'"), ({"d": "far"}, "the fields are")]
)
def test_a_wrong_column_flag_is_refused(read, columns, cause):
    with pytest.raises(exactcg.InputError, match=cause):
        read("n&M&d // 4&10&1.224", columns=columns)


@pytest.mark.parametrize(
    "text",
    [
        "Table 2: Codes in R4.\nM dmin δ1 δ2 Group Gen. (bij)\n100 0.468 0.757 0.653 Z5 ⊕ Z20 (0 20), (5 10)",
        "<h2>In R<sup>4</sup></h2><table><tr><th rowspan=2>M<th rowspan=2>d<sub>min</sub><th colspan=2>Radii"
        "<th>Group<th>Gen.<tr><th>r1<th>r2<tr><td>100<td>0.468<td>0.757"
        "<td>0.653<td>Z5&times;Z20<td>(0 20)<br>(5 10)</table>",
    ],
)
def test_pasted_text_and_html(table, text):
    found = exactcg.read(table(text, name="t.txt"))
    assert found.to_csv().splitlines()[1:] == ["4,100,0.468,0.757 0.653,Z5 x Z20,(0 20) (5 10),,all,optimum"]
    assert found.unchecked == []


def test_dim_fills_in_for_one_table_beside_another_that_states_its_own(table):
    tabular = "\\begin{table}\\caption{%s}\\begin{tabular}{c}M&d\\\\10&1.2\\end{tabular}\\end{table}"
    path = table(tabular % "In $R^6$", tabular % "More codes", name="t.tex")
    assert [claim.dim for claim in exactcg.read(path, dim=4).claims] == [6, 4]


def test_a_blank_dimension_continues_across_a_repeated_header(read):
    assert [claim.dim for claim in read("n&M&d // 6&10&1.4 // n&M&d // &20&1.2", "In $R^4$").claims] == [6, 6]


def test_an_exact_figure_under_a_merged_cell_is_no_note(read):
    assert len(read(r"M&d // \multirow{2}{*}{10}&1.2 // &$\sqrt{3}$", dim=4).claims) == 2


def test_a_footnote_is_listed(read):
    (sentence,) = read(r"n&M&d // 4&10&1.2\footnote{Found by hand.}").unchecked
    assert "the note 'Found by hand.' is not checked" in sentence


@pytest.mark.parametrize("header", ["M&d1&d2", r"M&d&$\theta$"])
def test_a_symbol_that_its_neighbour_puts_in_doubt_is_not_read(read, header):
    (claim,) = read(f"{header}&group // 10&1.2&45.0&Z10", dim=4).claims
    assert set(claim.measures) <= {"distance"}


def test_no_flag_is_advised_for_a_rescaled_distance(read):
    (sentence,) = read("n&M&$d/2$ // 4&10&0.612").unchecked
    assert ("'d/2' may hold distances" in sentence, "=distance" in sentence) == (True, False)
