"""Names of finite abelian groups."""

import re

from ...checker.errors import InputError
from .. import limits
from ..decoding import quote
from .figures import parse_integer
from .markup import plain, unbracketed

_ORDER = r"\d+|\((?:[^()]|\([^()]*\))+\)"
_FACTOR = re.compile(
    rf"""(?P<open>\(\ ?)?
    (?: Z\ ?/\ ?(?P<quotient>\d+(?:\^(?:{_ORDER}))?|{_ORDER})(?:\ ?Z(?!\ ?[_/\d]))?
      | [ZC]\ ?(?:\^(?P<early>{_ORDER})(?=_))?_?\ ?(?P<index>{_ORDER}) )
    (?(open)\ ?\))
    (?:\ ?\^\ ?(?P<power>{_ORDER}))?""",
    re.VERBOSE | re.IGNORECASE,
)
_TIMES = re.compile(r"[\s,;xX×⊕⊗+*]+")
_NAME = re.compile(r"^(?:G ?=|G? ?≅) ?")


def parse_group(text: str) -> tuple[int, ...]:
    r"""Return the orders of a group's cyclic factors, as printed.

    >>> parse_group(r"\mathbb{Z}_2^2 \oplus Z/20Z"), parse_group("[5, 20]")
    ((2, 2, 20), (5, 20))
    """
    try:
        orders = _orders(unbracketed(_NAME.sub("", plain(text))).rstrip(" .,;"))
        if min(orders, default=0) < 1:
            raise InputError("each factor needs an order of 1 or more")
    except InputError as error:
        raise InputError(f"cannot read {quote(text)} as a group: {error}") from None
    return tuple(orders)


def _orders(text: str) -> list[int]:
    words = _TIMES.split(text)
    if all(word.isdecimal() and word[0] != "0" for word in words):
        limits.at_most(len(words), limits.FACTORS, "factors")
        return [parse_integer(word) for word in words]
    orders: list[int] = []
    position = 0
    while position < len(text):
        if orders and (times := _TIMES.match(text, position)):
            position = times.end()
        factor = _FACTOR.match(text, position)
        if not factor or (factor["early"] and factor["power"]):
            raise InputError("write a product of cyclic groups, such as Z5 x Z20")
        count = parse_integer(factor["early"] or factor["power"] or "1")
        limits.at_most(len(orders) + count, limits.FACTORS, "factors")
        orders += [parse_integer(factor["quotient"] or factor["index"])] * max(count, 0) or [0]
        position = factor.end()
    return orders
