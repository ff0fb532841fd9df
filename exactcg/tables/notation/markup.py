"""LaTeX and Unicode mathematics, reduced to one plain spelling."""

import re
import unicodedata
from functools import lru_cache

from ...checker.errors import InputError
from .. import limits

_WORDS = {
    "": """bf it rm sf tt sc em sl cal bm Bbb bold boldmath boldsymbol pmb emph underline mbox hbox text textrm textbf
        textit textsf texttt textsc textsl textnormal textup mathrm mathbf mathit mathsf mathtt mathbb mathbbm mathds
        mathcal mathscr mathfrak operatorname ensuremath displaystyle textstyle scriptstyle bfseries itshape tiny
        scriptsize footnotesize small normalsize large Large left right big Big bigl bigr Bigl Bigr bigg biggl biggr
        centering raggedright raggedleft arraybackslash strut mathstrut relax protect xspace noindent makecell thead
        shortstack num numprint tablenum boxed fbox vec legend fonte source item centerline
        normalfont smallskip medskip bigskip vfill ABNTEXfontereduzida upshape rmfamily sffamily scshape leavevmode
        ignorespaces rlap llap footnotemark nonumber ( ) [ ] ! / -""",
    " ": "quad qquad enspace thinspace space hfill hfil , ; : >",
    "\n": "\\ newline linebreak par",
    "*": "cdot ast star",
    "×": "times texttimes",
    "⊕": "oplus bigoplus",
    "⊗": "otimes",
    "≈": "approx",
    "≅": "cong simeq",
    "†": "dagger dag ddagger ddag",
    "...": "dots ldots cdots vdots ddots",
    "(": "{ langle lbrace lbrack",
    ")": "} rangle rbrace rbrack",
    "|": "| vert lvert rvert mid textbar",
    "-": "textendash textemdash textminus",
    "°": "circ degree textdegree",
    "±": "pm textpm",
    "≤": "le leq leqslant",
    "≥": "ge geq geqslant",
    "ss": "ss",
    "i": "i",
    "theta": "theta vartheta",
    "phi": "phi varphi",
    "Z": "Z ZZ",
    "R": "R RR Re",
    "^": "textsuperscript",
    "_": "_ textsubscript",
}
_COMMANDS = {word: meaning for meaning, words in _WORDS.items() for word in words.split()}
_COMMANDS |= {" ": " ", "\n": " "}
_COMMANDS |= {word: word for word in ("sin", "cos", "arccos", "pi", "min", "max", "dim", "delta", "rho", "#", "%", "&")}
_UNPRINTED = """label ref eqref cite citep citet citealp parencite autocite footcite citeonline cref Cref autoref
    tablefootnote tablenotemark tmark footnote tnote phantom hphantom vphantom color textcolor cellcolor
    hspace vspace parbox makebox raisebox rotatebox"""
_HIDDEN_ARGUMENTS = dict.fromkeys(_UNPRINTED.split(), 1) | {"rule": 2, "makebox": 0, "tmark": 0}
_SYMBOLS = str.maketrans(
    dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("·⋅∙∗", "*")
    | dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\u00ad", "")
    | {"θ": "theta", "φ": "phi", "∘": "°", "§": "†", "¶": "†"}
    | {"√": "sqrt", "π": "pi", "δ": "delta", "ρ": "rho", "⟨": "(", "⟩": ")", "〈": "(", "〉": ")"}
    | {"⁄": "/", "∕": "/", "’": "'", "‡": "†", "⋮": "...", "⋯": "...", "✕": "×", "⨯": "×", "≃": "≅"}
)
_SMALL = re.compile("([⁰¹²³⁴-⁹⁺⁻]+)|([₀-₉]+)|[¼-¾⅐-⅞]")
_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|\s+|[\[\]{}^_$~*]|[^\\\[\]{}^_$~*\s]+", re.DOTALL)
_MARKUP = re.compile(r"[\\{}$~]")
_LIST = re.compile(r"\d[\s,]+-?\d")
_NOTE_MARK = re.compile(r"(?:\^?[*†]{1,3}|\^[a-h]|\^\( ?(?:[*†]{1,3}|\(?[a-h](?:, ?[a-h])*\)?) ?\))$")
_CITED = re.compile(r"(?<=\d)(?: ?\[\d+(?:[-,] ?\d+){0,9}\]|\^\(\(?\[\d+(?:[-,] ?\d+){0,9}\]\)?\))$")
_RAISED_LETTER = re.compile("[ᵃᵇᶜᵈᵉ]")
_LEADING_MARK = re.compile(r"(?:\^?[*†]{1,3}|\^[a-h]|\^\( ?(?:[*†]{1,3}|[a-h]) ?\)) ?(?=[\d.(]|sqrt|[ZC]_?\(?\d)")
_ACCENTS = {"'": "\u0301", "`": "\u0300", "^": "\u0302", "~": "\u0303", '"': "\u0308", "c": "\u0327"}
_ACCENT = re.compile(r"""\\(['`^~"]|c(?![a-zA-Z])) ?(?:\{\\?([a-zA-Z]) ?\}|\\(i)(?![a-zA-Z]) ?|([a-zA-Z]))""")
_DIGIT = re.compile(r"\d")
_BLANK = re.compile(r"-{0,3}|n/?a|null|none", re.IGNORECASE)


def plain(text: str) -> str:
    r"""Return what a cell prints. An unknown command stays, so that no parser accepts it.

    >>> plain(r"$\mathbb{Z}_{5} \oplus ℤ₂₀$"), plain(r"\textbf{\frac{\sqrt{3}}2}")
    ('Z_(5) ⊕Z_(20)', '((sqrt(3))/(2))')
    """
    limits.at_most(len(text), limits.CELL_CHARACTERS, "characters in a cell")
    if "\\" in text:
        text = _ACCENT.sub(lambda match: (match[2] or match[3] or match[4]) + _ACCENTS[match[1]], text)
    if not text.isascii():
        text = _RAISED_LETTER.sub(r"^\g<0>", text.replace("º", "°").replace("˚", "°"))
        text = _SMALL.sub(lambda match: f"{'^' if match[1] else '_' if match[2] else ''}({match[0]})", text)
        text = unicodedata.normalize("NFKC", text).translate(_SYMBOLS)
    if _MARKUP.search(text):
        text = _group(_TOKEN.findall(text)[::-1], 0)
    text = text.replace("^(°)", "°").replace("^°", "°")
    return "\n".join(" ".join(words) for line in text.split("\n") if (words := line.split()))


@lru_cache(maxsize=4096)
def printed(text: str) -> str:
    """Return what a text prints, or the text itself if its markup is broken."""
    try:
        return plain(text)
    except InputError:
        return text


def blank(text: str) -> bool:
    """Tell whether a cell prints nothing, or a sign for nothing."""
    return ("\\" in text or not _DIGIT.search(text)) and _BLANK.fullmatch(printed(text)) is not None


def uncited(text: str) -> str:
    """Return a plain figure without a footnote mark or a citation at its end."""
    return unmarked(_CITED.sub("", unmarked(text)))


def unmarked(text: str) -> str:
    """Return plain text without a footnote mark at its end, or one before a figure."""
    leading = _LEADING_MARK.match(text)
    return _NOTE_MARK.sub("", text[leading.end() :] if leading else text).rstrip()


def unbracketed(text: str) -> str:
    """Return plain text without the brackets that enclose all of it."""
    for _ in range(limits.NESTING):
        if text[:1] + text[-1:] not in ("()", "[]"):
            break
        depth = 0
        for letter in text[:-1]:
            depth += (letter in "([") - (letter in ")]")
            if depth == 0:
                return text
        text = text[1:-1].strip()
    return text


def _group(tokens: list[str], depth: int) -> str:
    """Print up to the closing brace. The next token is the last of the list."""
    parts: list[str] = []
    numerator = None
    while tokens and (depth == 0 or tokens[-1] != "}"):
        if tokens[-1] == r"\over" and numerator is None:
            tokens.pop()
            numerator, parts = "".join(parts), []
        else:
            parts.append(_item(tokens, depth))
    if depth and not tokens:
        raise InputError("a brace is never closed")
    del tokens[-1:]
    return "".join(parts) if numerator is None else f"(({numerator})/({''.join(parts)}))"


def _item(tokens: list[str], depth: int) -> str:
    limits.at_most(depth, limits.NESTING, "levels of nesting")
    token = tokens.pop()
    if token == "{":
        inner = _group(tokens, depth + 1)
        return f"({inner})" if _LIST.search(inner) else inner  # Braces keep {1,3} apart from {0,5}.
    meaning = _COMMANDS.get(token[1:]) if token[0] == "\\" else token
    if meaning in ("^", "_") and _peek(tokens) == "{":
        return f"{meaning}({_argument(tokens, depth)})"
    if token[0] != "\\":
        return {"$": "", "~": " "}.get(token, token)
    name = token[1:]
    if name in ("frac", "dfrac", "tfrac", "cfrac", "nicefrac", "sfrac"):
        return f"(({_argument(tokens, depth)})/({_argument(tokens, depth)}))"
    if name == "ang":
        return f"{_argument(tokens, depth)}°"
    if name in ("SI", "qty") and _peek(tokens) == "{":
        return _argument(tokens, depth) + _argument(tokens, depth)
    if name == "sqrt":
        if _peek(tokens) == "[":
            raise InputError("only square roots are read")
        return f"sqrt({_argument(tokens, depth)})" if _peek(tokens) == "{" else "sqrt"
    if name in _HIDDEN_ARGUMENTS or name in ("makecell", "thead", "shortstack", "num", "footnotemark"):
        if _peek(tokens) == "*":
            tokens.pop()
        while _peek(tokens) == "[":
            while tokens and tokens.pop() != "]":
                pass
        for _ in range(_HIDDEN_ARGUMENTS.get(name, 0)):
            _argument(tokens, depth)
        return ""
    if meaning is None:
        return token + " "
    if name.isalpha() and meaning:
        _peek(tokens)
    return meaning


def _peek(tokens: list[str]) -> str:
    """Skip spaces and return the next token."""
    while tokens and tokens[-1].isspace():
        tokens.pop()
    return tokens[-1] if tokens else ""


def _argument(tokens: list[str], depth: int) -> str:
    """Print one argument: a group, a command or a single character."""
    token = _peek(tokens)
    if token in ("", "}"):
        raise InputError("a LaTeX command lacks its argument")
    if token == "{":
        tokens.pop()
        return _group(tokens, depth + 1)
    if token[0] == "\\" or len(token) == 1:
        return _item(tokens, depth + 1)
    tokens[-1] = token[1:]
    return token[0]
