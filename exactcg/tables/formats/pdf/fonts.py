"""What each code of a font prints. A code whose meaning is not stated is `UNKNOWN`, never a guess from its number."""

import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from statistics import median
from typing import Any

from pdfminer.encodingdb import name2unicode
from pdfminer.pdffont import PDFFont, PDFType3Font, PDFUnicodeNotDefined
from pdfminer.pdfinterp import PDFResourceManager
from pdfminer.pdftypes import PDFStream, dict_value, list_value, resolve1
from pdfminer.psparser import PSLiteral, literal_name

from . import limits
from .marks import UNKNOWN
from .streams import Budget

_TALL_NAME = re.compile(r"(\w+?)(?:[bB]igg?|text|display|tp|bt|ex|mid|vertex|wide[rst]*)")
_TALL = dict(zip("⎛⎜⎝⎞⎟⎠⎡⎢⎣⎤⎥⎦⎧⎨⎩⎫⎬⎭", "((()))[[[]]]{{{}}}", strict=True))
_TEX_NAMES = {
    **{"angbracketleft": "⟨", "angbracketright": "⟩", "bardbl": "‖", "prime": "′", "lscript": "ℓ", "star": "⋆"},
    **{"epsilon1": "ε", "rho1": "ρ", "negationslash": "\u0338", "similarequal": "≃", "openbullet": "∘", "hat": "ˆ"},
    **{"floorleft": "⌊", "floorright": "⌋", "ceilingleft": "⌈", "ceilingright": "⌉", "vector": "\u20d7", "check": "✓"},
    **{"lessorequalslant": "≤", "greaterorequalslant": "≥", "square": "□", "mapsto": "|", "dotlessj": "j"},
    **{"nequal": "≠", "visiblespace": "␣", "brace": "|", "arrow": "|"},
}
_T1 = dict(enumerate("`´ˆ˜¨˝˚ˇ˘¯˙¸˛‚‹›“”„«»–— 0ıj")) | {27: "ff", 28: "fi", 29: "fl", 30: "ffi", 31: "ffl"}
_T1 |= {code: chr(code) for code in (*range(33, 127), *range(192, 255))} | {127: "-", 215: "Œ", 247: "œ", 255: "ß"}
_OT1 = _T1 | {11: "ff", 12: "fi", 13: "fl", 14: "ffi", 15: "ffl", 16: "ı", 18: "`", 19: "´", 24: "¸", 123: "–"}
_TS1 = {36: "$", 42: "*", 61: "−", 132: "†", 133: "‡", 136: "•", 214: "×", 246: "÷"}
_TS1 |= {code: chr(code) for code in range(162, 191)}
"""TeX's encodings, for its bitmap fonts, which name their glyphs by number."""
_SYMBOL = {code: chr(code) for code in b" !#%&()+,./0123456789:;<=>?[]_{|}\xb0\xb1"}
_SYMBOL |= dict(enumerate("ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ", 65)) | dict(enumerate("αβχδεφγηιϕκλμνοπθρστυϖωξψζ", 97))
_SYMBOL |= dict(
    zip(b"*-@\xa2\xa3\xa5\xb3\xb4\xb7\xb9\xbb\xc4\xc5\xce\xd6\xd7\xe1\xf1", "*−≅′≤∞≥×•≠≈⊗⊕∈√⋅⟨⟩", strict=True)
)
_LINE_FONT = re.compile(r"XY[A-Z]{3,4}|LINEW?10|LCIRCLEW?10", re.IGNORECASE)
"""Fonts whose glyphs are pieces of a diagram."""
_TALL_FONT = re.compile(r"CMEX|LMMathExtension|[tp]xex", re.IGNORECASE)
_STYLED = re.compile("[\ufb00-\ufb06\U0001d400-\U0001d7ff\u2126\u00b5]")
_ESCAPES = str.maketrans({"{": r"\{", "}": r"\}", "$": r"\$", "\\": r"\backslash ", "\u00ad": "-", "∆": "Δ"})


class Font(dict[int, tuple[str, float, bool]]):
    """For each code: its text, its width at size 1, and whether it is tall."""

    def __init__(self, font: PDFFont, spec: Mapping[str, Any]) -> None:
        self.font, self.names = font, _glyph_names(spec)
        self.stated = bool(spec) and ("Encoding" in spec or not self.names)
        self.table: dict[int, str] = {}
        self.name = literal_name(spec.get("BaseFont", "")).rpartition("+")[2]
        self.em = 1.0
        """The true size of the font at size 1."""
        if isinstance(font, PDFType3Font):
            usual = abs(median([width for width in font.widths.values() if width] or [0]) * font.hscale)
            self.em = 1 if 0.2 < usual < 1.2 else 2 * usual
            if all(name in (f"a{code}", f"x{code:x}", str(code), ".notdef") for code, name in self.names.items()):
                codes = {code for code, name in self.names.items() if name != ".notdef"}
                self.table = _TS1 if codes <= _TS1.keys() else _OT1 if codes & {12, 13} else _T1
        elif self.name == "Symbol" and not font.is_multibyte():
            self.table = {} if self.names else _SYMBOL

    def __missing__(self, code: int) -> tuple[str, float, bool]:
        name = self.names.get(code, "")
        stem = _TALL_NAME.fullmatch(name)
        large = _named(stem[1]) if stem and stem[1] != "circumfl" else ""
        text = large or self._mapped(code) or self.table.get(code) or _named(name) or self._encoded(code)
        width = self.font.widths.get(text, 0) / 1000 if self.table is _SYMBOL else 0
        text = "".join(_SYMBOL.get(ord(letter) - 0xF000, letter) for letter in text)
        text = _STYLED.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)
        if not text or (text.strip() and any(unicodedata.category(letter) in ("Cc", "Co", "Cs") for letter in text)):
            text = " " if _LINE_FONT.match(self.name) else UNKNOWN
        tall = bool(large) or text in _TALL or bool(_TALL_FONT.match(self.name))
        self[code] = _TALL.get(text, text).translate(_ESCAPES), width or self.font.char_width(code), tall
        return self[code]

    def _mapped(self, code: int) -> str:
        with suppress(KeyError):
            if mapping := getattr(self.font, "unicode_map", None):
                return str(mapping.get_unichr(code))
        return ""

    def _encoded(self, code: int) -> str:
        with suppress(PDFUnicodeNotDefined):
            if self.stated and not self.table and code not in self.names:
                return self.font.to_unichr(code)
        return ""


class Fonts(PDFResourceManager):
    def __init__(self, budget: Budget) -> None:
        super().__init__()
        self.budget = budget
        self.meanings: dict[PDFFont, Font] = {}
        self.made: dict[object, PDFFont] = {}

    def get_font(self, objid: object, spec: Mapping[str, Any]) -> PDFFont:
        key = objid or repr(spec)
        if key not in self.made:
            self.budget.spend(_codes_in_ranges(spec), limits.FONT_CODES, "codes in fonts")
            font = self.made[key] = super().get_font(None, spec)
            self.meanings[font] = Font(font, spec)
        return self.made[key]


def _named(name: str) -> str:
    with suppress(KeyError, ValueError):
        return _TEX_NAMES.get(name) or ("|" if name.startswith(("vextend", "bracehtip")) else name2unicode(name))
    return ""


def _glyph_names(spec: Mapping[str, Any]) -> dict[int, str]:
    """Return the names that the font's dictionary gives to its codes, or else those that its program gives."""
    names, code = {}, 0
    encoding = resolve1(spec.get("Encoding"))
    for entry in list_value(encoding.get("Differences", [])) if isinstance(encoding, dict) else []:
        if isinstance(entry, PSLiteral):
            names[code] = literal_name(entry)
        code = entry if isinstance(entry, int) else code + 1
    program = resolve1(dict_value(spec.get("FontDescriptor", {})).get("FontFile"))
    if encoding is None and isinstance(program, PDFStream):
        listed = re.findall(rb"dup (\d{1,3}) ?/([\w.]+) put", program.get_data()[:20_000])
        names = {int(code): name.decode() for code, name in listed}
    return names


def _codes_in_ranges(spec: Mapping[str, Any]) -> int:
    """Count the codes in a font's ranges of meanings and widths, which the library writes out one by one."""
    count = 0
    if "DescendantFonts" not in spec and isinstance(mapping := resolve1(spec.get("ToUnicode")), PDFStream):
        for section in mapping.get_data().split(b"beginbfrange")[1:]:
            ranges = re.findall(
                rb"<([\da-fA-F]+)>\s*<([\da-fA-F]+)>\s*(?:<\w*>|\[[^\[\]]*\])", section.split(b"end")[0]
            )
            count += sum(abs(int(last, 16) - int(first, 16)) + 1 for first, last in ranges)
    for key, length in (("W", 3), ("W2", 5)):
        numbers: list[float] = []
        for entry in map(resolve1, list_value(spec.get(key, []))):
            numbers = [*numbers, entry] if isinstance(entry, int | float) else []
            if len(numbers) == length:
                count, numbers = count + int(abs(numbers[1] - numbers[0])), []
    return count
