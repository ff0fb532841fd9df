"""Making text from the input stay text in each output format."""

import re
import unicodedata

from ..text import printable

_SYMBOLS = r"\times \oplus \otimes \approx ^\circ \delta \rho \theta \varphi"
_APOSTROPHE = "\N{RIGHT SINGLE QUOTATION MARK}"
_LATEX = {
    **{character: f"\\{character}" for character in "#$%&_{}"},
    **{sign: f"${name}$" for sign, name in zip("×⊕⊗≈°δρθφ", _SYMBOLS.split(), strict=True)},
    "†": r"\dag{}",
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
    _APOSTROPHE: "{'}",
    **{character: f"{{{character}}}" for character in "[]*-"},
}


class Verbatim(str):
    """Text that needs no escaping: an indented Markdown code block, or LaTeX that a template's macro has made."""


def html(text: object) -> object:
    """Jinja does the escaping, and marks what a template's macro has made."""
    return text if hasattr(text, "__html__") else printable(text)


def markdown(text: object) -> str:
    if isinstance(text, Verbatim):
        return printable(text)
    return re.sub(r"[\\`*_\[\]<>|&#~$!@]|(?<=www)\.|:(?=//)", r"\\\g<0>", printable(text))


def latex(text: object) -> str:
    """Plain ASCII that pdflatex sets as it stands. Other characters are spelt by their code point."""

    if isinstance(text, Verbatim):
        return text

    def spelt(character: str) -> str:
        if character.isascii() or character in _LATEX:
            return _LATEX.get(character, character)
        base, *marks = list(unicodedata.normalize("NFD", character))
        if "\xc0" <= character <= "\xff" and base.isascii() and marks:
            return character  # Accented Latin-1 letters are built into LaTeX.
        return f"(U+{ord(character):04X})"

    def word(match: re.Match[str]) -> str:  # A long word needs places to break.
        return (r"\allowbreak{}" if len(match[0]) > 24 else "").join(map(spelt, match[0]))

    escaped = re.sub(r"\S+", word, re.sub(r"(?<=\w)'(?=s\b)", _APOSTROPHE, printable(text)))
    return re.sub(",(?=,)", ",{}", escaped)  # Two commas would make a low quotation mark.
