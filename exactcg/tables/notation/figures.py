"""Single numbers: figures with their printed precision, and whole numbers."""

import re
from fractions import Fraction

from ...checker.errors import InputError
from .. import limits
from ..decoding import quote
from ..model import Figure
from .expressions import parse_expression
from .markup import plain, unbracketed, uncited

_DECIMAL = re.compile(
    r"≈? ?(?P<sign>[-+]?) ?(?=[.,]?\d)(?P<whole>\d*)(?:[.,](?P<part>(?:\d{3} )+\d{1,3}|\d*))?(?: ?\.\.\.)?"
    r"(?:[eE](?P<e>[-+]?\d+)| ?[×x*] ?10 ?\^ ?(?:(?P<bare>[-+]?\d+)|\( ?(?P<bracketed>[-+]?\d+) ?\)))?",
    re.ASCII,
)
_TWO_FIGURES = re.compile(
    r"\d+ ?[-+] ?\d+|\d+/\d+ ?- ?\d+/\d+|\d+\^\(?\d+\)? ?- ?\d+\^\(?\d+\)?"
    r"|.*(?:[-+] ?/? ?[-+]|[±∓]).*|\d+(?: ?- ?\d+){2,}|\d+(?: ?/ ?\d+){2,}",
    re.DOTALL,
)
_ARGUMENT = re.compile(r"(?:sqrt|sin|cos) ?[\d.]+|\([^()]*\)")
_PI_MULTIPLE = re.compile(r"\(*(\d{1,9})? ?\*? ?pi\)?(?: ?/ ?\(?([1-9]\d{0,8}))?\)*", re.ASCII)
_THOUSANDS = re.compile(r"[1-9]\d{0,2}([ ,.'_])\d{3}(?:\1\d{3})*", re.ASCII)


def parse_figure(text: str) -> Figure:
    r"""Read a decimal with its printed precision, or an exact expression, or raise `InputError`.

    >>> parse_figure("0.330")
    Figure(text='0.330', value=Fraction(33, 100), unit=Fraction(1, 1000))
    >>> parse_figure(r"\sqrt{3/2}")
    Figure(text='sqrt(3/2)', value=('sqrt', Fraction(3, 2)), unit=None)
    """
    try:
        return _figure(unbracketed(uncited(plain(text))))
    except InputError as error:
        raise InputError(f"cannot read {quote(text)} as a number: {error}") from None


def _figure(text: str) -> Figure:
    match = _DECIMAL.fullmatch(text)
    if not match:
        _refuse_two_figures(text)
        return Figure(" ".join(text.split()), parse_expression(text), None)
    part = (match["part"] or "").replace(" ", "")
    exponent = match["e"] or match["bare"] or match["bracketed"] or "0"
    limits.at_most(max(len(match["whole"] + part), len(exponent)), limits.DIGITS, "digits")
    limits.at_most(abs(int(exponent)), limits.EXPONENT, "as an exponent")
    places = len(part) - int(exponent)
    scale, divisor = 10 ** max(-places, 0), 10 ** max(places, 0)
    value = Fraction(int(match["sign"] + match["whole"] + part) * scale, divisor)
    return Figure(text.replace(",", "."), value, Fraction(scale, divisor))


def _refuse_two_figures(text: str) -> None:
    """A dash, a slash or a ± between printed figures makes a range, a pair or a tolerance, and never arithmetic."""
    outside = text
    if re.search("sqrt|sin|cos", text, re.IGNORECASE):
        for _ in range(limits.NESTING):
            outside = _ARGUMENT.sub("x", outside)
    if _TWO_FIGURES.fullmatch(text) or (re.search(r"\d[.,]\d", outside) and re.search("[-+/]", outside[1:])):
        raise InputError("a range, a pair of figures or a tolerance is not one number")


def parse_angle(text: str, field: str) -> tuple[str, Figure]:
    """Read an angle from a column of this field. Return the field that states it exactly, and its figure.

    >>> [(field, figure.text) for field, figure in (parse_angle(t, "angle_radians") for t in ("π/3", "arccos(1/4)"))]
    [('angle_degrees', '60/1'), ('cosine', '1/4')]
    """
    flat = uncited(plain(text))
    if turn := _PI_MULTIPLE.fullmatch(flat):
        degrees = Fraction(180 * int(turn[1] or 1), int(turn[2] or 1))
        return "angle_degrees", parse_figure(f"{degrees.numerator}/{degrees.denominator}")
    if inverse := re.fullmatch(r"(?:arccos|acos) ?(\(.*\))", flat):
        cosine = parse_figure(inverse[1])
        if cosine.unit is not None and isinstance(cosine.value, Fraction):
            cosine = parse_figure(f"{cosine.value.numerator}/{cosine.value.denominator}")
        return "cosine", cosine
    if unit := re.search(r" ?(?:(°|deg(?:rees)?)|rad(?:ians)?)$", flat):
        if bool(unit[1]) != (field == "angle_degrees"):
            raise InputError(f"{quote(text)} is not in {field.removeprefix('angle_')}, as its column is")
        flat = flat[: unit.start()]
    figure = parse_figure(flat)
    if not isinstance(figure.value, Fraction):
        raise InputError(f"the angle {quote(text)} is no decimal, fraction, multiple of pi or arccos")
    return field, figure


def parse_integer(text: str, decimal_mark: str | None = None) -> int:
    """Read a whole number. `decimal_mark` is that of the table's figures, if they agree on one.

    >>> parse_integer("2^{20}"), parse_integer("1,000", decimal_mark=".")
    (1048576, 1000)
    """
    text = unbracketed(uncited(plain(text)))
    if re.fullmatch(r"\(?\d+\)? ?[-+/] ?\(?\d+\)?|\d+ ?- ?\d+\^.*", text):
        raise InputError(f"{quote(text)} is a pair of figures, not one whole number")
    if grouped := _THOUSANDS.fullmatch(text):
        mark = grouped[1]
        if mark in ",." and text.count(mark) == 1 and decimal_mark in (None, mark):
            raise InputError(f"{quote(text)} is ambiguous: {quote(mark)} may mark thousands or decimals; leave it out")
        text = text.replace(mark, "")
    if text.isascii() and text.isdigit() and len(text) <= limits.DIGITS:
        value = int(text)
    else:
        figure = parse_figure(text)
        if not isinstance(figure.value, Fraction) or figure.value.denominator != 1 or "≈" in text:
            raise InputError(f"{quote(text)} is not a whole number")
        if figure.unit and figure.unit > 1 and "." in figure.text:
            raise InputError(f"{quote(text)} may have been rounded; write all its digits")
        value = int(figure.value)
    if abs(value) > 2**limits.INTEGER_BITS:
        raise InputError(f"{quote(text)} is above the limit of 2^{limits.INTEGER_BITS}")
    return value
