"""Spellings of single cells, headers and captions."""

import math
from fractions import Fraction

import pytest

from exactcg.checker.errors import InputError
from exactcg.tables import parse_figure, parse_generators
from exactcg.tables.notation.captions import dimensions
from exactcg.tables.notation.figures import parse_integer
from exactcg.tables.notation.group_symbols import parse_group
from exactcg.tables.notation.names import meaning
from exactcg.tables.notation.vectors import parse_radii


def value(tree):
    if isinstance(tree, Fraction | int):
        return float(tree)
    operation = {"+": float.__add__, "-": float.__sub__, "*": float.__mul__, "/": float.__truediv__, "pow": pow}
    operation |= {"sqrt": math.sqrt, "cos": lambda turn: math.cos(math.pi * turn)}
    return operation[tree[0]](*map(value, tree[1:]))


def each(table):
    """Pair each spelling with its key. Spellings are parted by two spaces."""
    return [(text, key) for key, texts in table.items() for text in texts.split("  ")]


DECIMALS = {
    ("0.33", "0.001"): r"0.330  .330  0,330  $0{,}330$  \mathbf{0.330}  0.330^*  0.330…  ≈0.330  3.30e-1  ０.３３０",
    ("0.33", "0.01"): r"0.33  +0.33  \phantom{1}0.33  0.33\textsuperscript{a}  (0.33)",
    ("-0.0012", "0.0001"): r"-1.2E-03  −1.2×10⁻³  $-1.2\cdot 10^{-3}$  -1.2 x 10^-3",
    ("1.224744", "0.000001"): r"1.224\,744",
    ("2", "1"): "2  2.",
}


@pytest.mark.parametrize(("text", "expected"), each(DECIMALS))
def test_a_decimal_keeps_its_printed_precision(text, expected):
    figure = parse_figure(text)
    assert (figure.value, figure.unit) == tuple(map(Fraction, expected))


EXACT = {
    1.5: r"3/2  \frac32  {3 \over 2}  1+½  6*2^-2  3/2**1",
    1.5**0.5: r"sqrt(3/2)  Sqrt[3/2]  \sqrt{\tfrac{3}{2}}  √6/2  (3/2)^{1/2}  \frac12\sqrt6  sqrt(1.5)",
    (5 - 5**0.5) / 3: r"(5 - sqrt 5)/3  \frac{5-\sqrt{5}}{3}  \left(5−√5\right)/3",
    2 * math.sin(2 * math.pi / 7): r"2 sin(2pi/7)  2\sin\frac{2\pi}{7}  2·cos(π/2 − 2π/7)  -2sin(-2*pi/7)",
    4 * math.sin(math.pi / 5) ** 2: r"4\sin^2(\pi/5)  4 sin(pi/5)²  (2sin(pi/5))^2",
    -4.0: "-2^2",
}


@pytest.mark.parametrize(("text", "expected"), each(EXACT))
def test_an_expression_is_exact(text, expected):
    figure = parse_figure(text)
    assert figure.unit is None
    assert value(figure.value) == pytest.approx(expected, rel=1e-14)


def test_a_long_sum_of_cosines():
    terms = [((-1) ** (k * k // 3) * k, k) for k in range(1, 1000)]
    figure = parse_figure(" ".join(f"{factor:+}*cos({k}*pi/1001)" for factor, k in terms))
    assert value(figure.value) == pytest.approx(sum(factor * math.cos(k * math.pi / 1001) for factor, k in terms))


@pytest.mark.parametrize("text", ["sqrt(2)*" * 2000 + "1", "cos(" + "pi*" * 5000 + "1)", "1+" * 20_000 + "1"], ids=len)
def test_an_oversized_expression_is_refused(text):
    with pytest.raises(InputError, match="which is the limit"):
        parse_figure(text)


BAD_FIGURES = r"""  abc  1.2.3  1 2  1 1/2  1½  1\frac12  1.224(3)  1.224^2  1/2 sqrt(3)  1/0  0^-1  sqrt(-1)  pi  2^k
sin pi/5  sin^-1(pi)  cos(pi*pi)  \sqrt[3]{\frac12}  2^(1/3)  nan  1e99999  9^9^9^9  ((√2^99)^99)^99
sin(1)  inf  50%  \sout{1.2}  <1.2  1.2±0.1  (1  {1  \frac1  __import__('os')"""


@pytest.mark.parametrize("text", [*BAD_FIGURES.replace("\n", "  ").split("  "), "(" * 99 + "1+1)", "1" * 5000])
def test_a_doubtful_figure_is_refused(text):
    with pytest.raises(InputError, match="cannot read"):
        parse_figure(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    each(
        {10**6: r"1000000  1,000,000  1.000.000  1\,000\,000  1'000'000  10^6  1e6  10⁶  1000000.0", 2**512: "2^{512}"}
    ),
)
def test_whole_numbers(text, expected):
    assert parse_integer(text) == expected


@pytest.mark.parametrize("text", ["1,000", "10.000", "1.5", "1.04858E+06", "2^513", "sqrt(4)", "≈1000"])
def test_a_doubtful_whole_number_is_refused(text):
    with pytest.raises(InputError):
        parse_integer(text)


GENERATORS = {
    ((1, -3),): r"(1 -3)  1,-3  1 −3  (1; -3)  [[1, -3]]  \langle(1,\,-3)\rangle  $(1, - 3)$",
    ((0, 20), (5, 10)): "(0 20)(5,10)  {{0,20},{5,10}}  [0 20; 5 10]  0 20, 5 10  0,20;5,10  (0,20) and (5,10)",
    ((1, 2**100),): "(1, 2^{100})",
}


@pytest.mark.parametrize(("text", "expected"), each(GENERATORS))
def test_generators(text, expected):
    assert parse_generators(text) == expected


@pytest.mark.parametrize(
    "text",
    ["", "()", "(1 3", "(1 3) (5)", "1.3", "(1,000 3)", "(1,000)", "0,20 5,10", "(1 3) mod 7", "(1 3), ...", "1,,3"],
)
def test_doubtful_generators_are_refused(text):
    with pytest.raises(InputError, match="as generators"):
        parse_generators(text)


RADII = {
    (0.6, 0.8): "0.6 0.8  0.6,0.8  0,6 0,8  0,6; 0,8  0,6, 0,8  (3/5, 4/5)  3 / 5 4 / 5  6e-1 8e-1  [0.6;0,8]",
    (1 / 3, 8**0.5 / 3): r"1/3 2\sqrt{2}/3  \frac13\ \frac23\sqrt2  1/3, sqrt 8 / 3",
    (1, 0, 0): "1 0 0  1,0,0  [1, 0, 0]",
}


@pytest.mark.parametrize(("text", "expected"), each(RADII))
def test_radii(text, expected):
    assert [value(radius.value) for radius in parse_radii(text)] == pytest.approx(expected)


@pytest.mark.parametrize("text", ["1,0", "0,6,0,8", "0.707 106 0.707 106", "0.6,,0.8"])
def test_doubtful_radii_are_refused(text):
    with pytest.raises(InputError):
        parse_radii(text)


GROUPS = {
    (5, 20): r"Z5 x Z20  Z_5 \oplus Z_{20}  C5xC20  Z/5Z × Z/20Z  Z/5 + Z/(20)  [5, 20]  5x20  ℤ₅⊕ℤ₂₀  z5*z20  Z5Z20"
    r"  (Z/5Z)x(Z/20Z)  G = Z(5) X Z(20)  \ Z_5, \, \otimes \,Z20",
    (2, 2, 2): r"Z_2^3  Z^3_2  (Z/2Z)^3  \mathbb{Z}_{2}^{2}\times C_2  ℤ₂³",
    (2**100,): r"Z_{2^{100}}  Z/2^{100}Z",
}


@pytest.mark.parametrize(("text", "expected"), each(GROUPS))
def test_groups(text, expected):
    assert parse_group(text) == expected


@pytest.mark.parametrize("text", ["D4", "Z", "Z^3", "2^3", "Z0", "Z_5^*", "Z5 x", r"Z5 \rtimes Z4", "1,000", "Z_2^999"])
def test_a_doubtful_group_is_refused(text):
    with pytest.raises(InputError, match="as a group"):
        parse_group(text)


HEADERS = {
    "points": r"M  POINTS  Number of points  # points  Order $M$  |G|  Points (M)",
    "dim": "n  Dim.  Dimension (n)",
    "distance": r"d  d_min  $d_{\mathrm{min}}$  Minimum distance  minDistance  Distance (d)",
    "squared_distance": r"d^2  d²  $d_{\min}^2$  d^2_{min}  squared_distance  distance (squared)",
    "radii": r"radii  \delta_1  Radius 2  $(r_1, r_2)$",
    "generators": "Gen. $(b_{ij})$  generator(s)  g_1",
    None: r"d_2  d (2)  d^{(2)}  d^3  lower bound  distance (degrees)  log M  M/2  M^2  M'  d'  time  \bar{d}  d_{max}",
}


@pytest.mark.parametrize(("text", "expected"), each(HEADERS))
def test_headers(text, expected):
    assert (meaning(text) or [None])[0] == expected


CAPTIONS = {
    (4,): r"in $R^4$.  \mathbb{R}^{4}  ℝ⁴  on $S^3$  Dimension: 4  dim=4  $n=4$, $M=10$  four-dimensional  4D codes",
    (4, 6): "dimensions 4 and 6  $n = 4, 6$  4 or 6 dimensions  R^4 against R^6",
    (): "Table 4  R^{2k}  R^2k  n = 2k  N = 100  n = 100 points  2-dimensional tori  Figure 3d  dimension 2m-1",
}


@pytest.mark.parametrize(("text", "expected"), each(CAPTIONS))
def test_captions(text, expected):
    assert dimensions(text).named == set(expected)
