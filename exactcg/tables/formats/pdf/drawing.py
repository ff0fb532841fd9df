"""Running a page's instructions, to learn what a reader sees on it: glyphs, thin lines and pictures."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from pdfminer.pdfdevice import PDFDevice
from pdfminer.pdfinterp import PDFGraphicState, PDFPageInterpreter, PDFTextState
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import PDFStream, dict_value, resolve1, stream_value
from pdfminer.psparser import literal_name
from pdfminer.utils import Matrix, Rect, apply_matrix_pt, apply_matrix_rect, mult_matrix

from ....checker.errors import InputError
from ...grid import PlacedError
from ...limits import at_most
from . import limits, streams
from .fonts import Fonts
from .marks import Glyph, Stroke, turn

_THIN = 2.5
_RECENT_SHADES = 2000
"""How many of the latest filled shapes are searched for the ground under white text."""


@dataclass
class Drawing:
    glyphs: list[Glyph] = field(default_factory=list)
    strokes: list[Stroke] = field(default_factory=list)
    pictured: float = 0
    """The share of the page that pictures cover."""
    curves: int = 0
    lost_digits: int = 0
    """How many digits fall off the page."""
    annotated: bool = False
    """Whether text is typed over the page in a comment or a form field."""


def drawings(data: bytes) -> Iterator[Drawing]:
    """Yield what each page shows, or raise `InputError`."""
    budget, number = streams.Budget(), 0
    fonts = Fonts(budget)
    try:
        for page in streams.pages(data, budget):
            number += 1
            canvas = _Canvas(fonts)
            _Interpreter(fonts, canvas).process_page(page)
            budget.spend(len(canvas.drawing.glyphs), limits.GLYPHS, "glyphs")
            yield canvas.drawing
    except Exception as error:  # A damaged file fails in the library in many ways.
        cause = str(error) if isinstance(error, InputError) else f"this PDF file is damaged ({type(error).__name__})"
        raise (PlacedError(f"page {number}: {cause}") if number else InputError(cause)) from None


@dataclass(frozen=True)
class _View:
    """The part of the graphics state that the library does not keep."""

    clip: Rect
    transparent: bool = False


class _Canvas(PDFDevice):
    ctm: Matrix

    def __init__(self, fonts: Fonts) -> None:
        super().__init__(fonts)
        self.fonts, self.drawing = fonts, Drawing()
        self.view = self.page_view = _View((0, 0, 0, 0))
        self.area = 1.0
        self.outer: list[tuple[_View, Matrix]] = []
        self.shades: list[Rect] = []
        self.spaces: list[float] = []

    def begin_page(self, page: PDFPage, ctm: Matrix) -> None:
        left, bottom, right, top = box = apply_matrix_rect(ctm, page.cropbox)
        self.view = self.page_view = _View(box)
        self.area = max((right - left) * (top - bottom), 1)
        notes = map(dict_value, resolve1(page.annots) or [])
        self.drawing.annotated = any(literal_name(note.get("Subtype")) in ("FreeText", "Widget") for note in notes)

    def begin_figure(self, name: str, bbox: Rect, matrix: Matrix) -> None:
        self.outer.append((self.view, self.ctm))
        self.clip(apply_matrix_rect(mult_matrix(matrix, self.ctm), bbox))

    def end_figure(self, name: str) -> None:
        self.view, self.ctm = self.outer.pop()

    def clip(self, box: Rect) -> None:
        a, b, c, d = self.view.clip
        self.view = replace(self.view, clip=(max(a, box[0]), max(b, box[1]), min(c, box[2]), min(d, box[3])))

    def render_image(self, name: str, stream: PDFStream) -> None:
        left, bottom, right, top = self.view.clip
        share = max(right - left, 0) * max(top - bottom, 0) / self.area
        self.drawing.pictured += share
        self.shades.append(self.view.clip)
        if share > 0.8 and not stream.get_any(("SMask", "Mask", "ImageMask")):  # It hides the text drawn before it.
            self.drawing.glyphs.clear()
        elif stream.get_any(("W", "Width")) == stream.get_any(("H", "Height")) == 1:  # A rule, as dvips draws it.
            self.stroke(self.view.clip)

    def paint_path(self, graphicstate: PDFGraphicState, stroke: bool, fill: bool, evenodd: bool, path: Any) -> None:
        for points, curved in self.outlines(path):
            self.drawing.curves += curved
            if fill and not _white(graphicstate.ncolor):
                self.shades.append(_box(points))
                self.stroke(self.shades[-1])
            if stroke and not curved and not _white(graphicstate.scolor):
                for index in range(1, len(points)):
                    self.stroke(_box(points[index - 1 : index + 1]))

    def outlines(self, path: Sequence[Any]) -> list[tuple[list[tuple[float, float]], bool]]:
        """Return the corners of each part of a path, and whether it is curved."""
        parts: list[list[Any]] = []
        for segment in path:
            if segment[0] == "m" or not parts:
                parts.append([])
            parts[-1] += [segment] if segment[0] != "h" else parts[-1][:1]
        return [
            ([apply_matrix_pt(self.ctm, each[-2:]) for each in part], any(each[0] in "cvy" for each in part))
            for part in parts
            if part
        ]

    def stroke(self, box: Rect) -> None:
        left, bottom, right, top = box
        short, long = sorted((right - left, top - bottom))
        a, b, c, d = self.view.clip
        shown = left <= c + 1 and a - 1 <= right and bottom <= d + 1 and b - 1 <= top and not self.view.transparent
        if shown and short < _THIN and long > max(2 * short, 1.5):
            self.drawing.strokes.append(Stroke(left, -top, right, -bottom, len(self.drawing.glyphs)))

    def render_string(self, textstate: PDFTextState, seq: Any, ncs: object, graphicstate: PDFGraphicState) -> None:
        if textstate.font is None:
            raise InputError("text is drawn in no font")
        font, glyphs = self.fonts.meanings[textstate.font], self.drawing.glyphs
        a, b, c, d, e, f = mult_matrix(textstate.matrix, self.ctm)
        stretch, along = textstate.scaling / 100, math.hypot(a, b)
        size = abs(textstate.fontsize * font.em * (a * d - b * c)) / (along or 1)
        sign = math.copysign(1, textstate.fontsize * stretch)
        angle = round(math.degrees(math.atan2(-b * sign, a * sign))) % 360
        hidden = textstate.render in (3, 7) or self.view.transparent or not 1 < size < 1000
        white = textstate.render == 0 and _white(graphicstate.ncolor)
        x, y = textstate.linematrix
        for item in seq:
            if not isinstance(item, bytes):
                x -= item * textstate.fontsize * stretch / 1000
                continue
            for code in textstate.font.decode(item):
                text, width, tall = font[code]
                width *= textstate.fontsize * stretch
                across, up = a * x + c * (y + textstate.rise) + e, b * x + d * (y + textstate.rise) + f
                x += width + textstate.charspace * stretch
                x += textstate.wordspace * stretch if code == 32 and not textstate.font.is_multibyte() else 0
                if text.isspace():
                    self.spaces.append(abs(width) * along)
                elif not hidden and self.shows(across + a * width / 2, up + b * width / 2, size, white):
                    left, base = turn(across, -up, angle) if angle else (across, -up)
                    space = self.spaces[0] if len(self.spaces) == 1 else 0
                    right = left + abs(width) * along
                    glyphs.append(Glyph(text, left, right, base, size, len(glyphs), angle, tall, space))
                    self.spaces.clear()
                elif not (hidden or white) and text.isdigit() and self.view is self.page_view:
                    self.drawing.lost_digits += 1
            at_most(len(glyphs), limits.PAGE_GLYPHS, "glyphs on a page")
        textstate.linematrix = x, y

    def shows(self, x: float, y: float, size: float, white: bool) -> bool:
        """Tell whether a glyph is inside the clipping box and, if it is white, stands on something that is not."""
        left, bottom, right, top = self.view.clip
        if not (left - 1 <= x <= right + 1 and bottom - size / 2 <= y <= top + 1):
            return False
        return not white or any(a <= x <= c and b <= y <= d for a, b, c, d in reversed(self.shades[-_RECENT_SHADES:]))


class _Interpreter(PDFPageInterpreter):
    device: _Canvas

    def init_state(self, ctm: Matrix) -> None:
        super().init_state(ctm)
        self.views: list[_View] = []

    def execute(self, streams: Sequence[object]) -> None:
        for stream in map(resolve1, streams):
            if not isinstance(stream, PDFStream):
                raise InputError("this PDF file is damaged: a part of the page is missing")
            cost = len(stream.get_data()) + 100
            self.device.fonts.budget.spend(cost, limits.DRAWN_BYTES, "bytes of drawing instructions")
        super().execute(streams)

    def pop(self, n: int) -> list[Any]:
        """Take operands without copying those that remain."""
        operands = self.argstack[-n:] if n else []
        del self.argstack[len(self.argstack) - len(operands) :]
        return operands

    def do_Do(self, xobjid_arg: Any) -> None:
        if not stream_value(self.xobjmap.get(literal_name(xobjid_arg))).attrs:
            raise InputError("this PDF file is damaged: a part of the page is missing")
        super().do_Do(xobjid_arg)

    def do_q(self) -> None:
        super().do_q()
        self.views.append(self.device.view)

    def do_Q(self) -> None:
        super().do_Q()
        self.device.view = self.views.pop() if self.views else self.device.view

    def do_W(self) -> None:
        if points := [point for points, _ in self.device.outlines(self.curpath) for point in points]:
            self.device.clip(_box(points))

    do_W_a = do_W

    def do_gs(self, name: Any) -> None:
        state = dict_value(dict_value(dict_value(self.resources).get("ExtGState", {})).get(literal_name(name), {}))
        if "ca" in state:
            self.device.view = replace(self.device.view, transparent=resolve1(state["ca"]) == 0)

    def do__w(self, aw: Any, ac: Any, s: Any) -> None:
        """The library forgets that this operator begins a new line."""
        self.do_T_a()
        super().do__w(aw, ac, s)


def _box(points: list[tuple[float, float]]) -> Rect:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _white(colour: object) -> bool:
    return colour in (1, (1, 1, 1), (0, 0, 0, 0))
