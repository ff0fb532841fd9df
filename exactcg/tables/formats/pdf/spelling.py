"""The glyphs of one line as text, with what is raised or lowered written as in LaTeX."""

import re
from collections import Counter
from itertools import groupby

from .marks import Glyph

WORD_GAP = 0.14
"""The least gap between words, as a share of the size of the type."""
_THIN_GAP = 0.2
_DEEPEST_SCRIPT = 4


def body(glyphs: list[Glyph]) -> tuple[float, float]:
    """Return the baseline and size of the main type."""
    plain = [glyph for glyph in glyphs if not glyph.tall] or glyphs
    plain = plain if not any(glyph.text.isalnum() for glyph in plain) else [g for g in plain if not _is_sign(g)]
    size = max(glyph.size for glyph in plain)
    return Counter(glyph.y for glyph in plain if glyph.size > 0.9 * size).most_common(1)[0][0], size


def spell(glyphs: list[Glyph], depth: int = 0) -> str:
    y, size = body(glyphs)

    def script(glyph: Glyph) -> str:
        shift = 0.05 if glyph.size < 0.9 * size else 0.2 if glyph.text.isalnum() else 0.4
        if glyph.tall or abs(glyph.y - y) < shift * size or depth == _DEEPEST_SCRIPT:
            return ""
        return "^" if glyph.y < y else "_"

    parts: list[str] = []
    reach = glyphs[0].left
    for mark, group in groupby(glyphs, script):
        run = list(group)
        if mark:
            inner = spell(run, depth + 1)
            parts.append(" " * (run[0].left - reach > 0.25 * size) + (inner if inner == "′" else f"{mark}{{{inner}}}"))
            reach = max(reach, *(glyph.right + 0.05 * size for glyph in run))
            continue
        for glyph in run:
            gap = (glyph.left - reach) / size
            # TeX sets a thin space after every comma in a formula, a decimal comma included.
            thin = gap < _THIN_GAP and parts[-1:] == [","] and glyph.text.isdigit() and not glyph.space
            if gap > WORD_GAP and not thin:
                parts.append(" ")
            small_capital = glyph.size < 0.86 * size and len(glyph.text) == 1 and not depth
            parts.append(glyph.text.lower() if small_capital else glyph.text)
            reach = max(reach, glyph.right)
    return "".join(parts).replace(". . .", "...").replace("· · ·", "...")


def joined(lines: list[str]) -> str:
    """Return lines as one text, with words that a hyphen broke made whole."""
    text = re.sub(
        r"(?<=[^\W\d_]{2})(?<!\bnon)(?<!\bbest)(?<!\bnear)[-‐]\n(?=[a-zà-ÿ])(?!dimension)", "", "\n".join(lines)
    )
    return re.sub(r"(?<=\w[-‐])\n", "", text).replace("\n", " ")


def _is_sign(glyph: Glyph) -> bool:
    """Signs may come from another font, at another size."""
    return len(glyph.text) == 1 and not glyph.text.isalnum() and glyph.text not in "()[]|"
