"""What a paragraph of a Word document prints, with its scripts and equations written as in LaTeX."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from xml.etree.ElementTree import Element

_SYMBOL_FONT = dict(
    zip(
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-*@^~\"$'\\`£¥°±³´¸¹º»¼ÂÄÅÎÖ×áñ¢·½ç",
        "αβχδεφγηιϕκλμνοπθρστυϖωξψζΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ−∗≅⊥∼∀∃∋∴‾≤∞°±≥×÷≠≡≈…ℜ⊗⊕∈√⋅⟨⟩′•||",
        strict=True,
    )
)
_GONE = ("del", "moveFrom", "Fallback")
_SIGNS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_PICTURES = ("drawing", "pict", "object")
_FORMS = {
    "sSup": "{e}^{{{sup}}}",
    "sSub": "{e}_{{{sub}}}",
    "sSubSup": "{e}_{{{sub}}}^{{{sup}}}",
    "f": r"\frac{{{num}}}{{{den}}}",
    "func": "{fName} {e}",
    "limLow": "{e}_{{{lim}}}",
    "box": "{e}",
    "borderBox": "{e}",
}
PICTURE = "<picture>"
"""Like the other names in angle brackets, it stays in the text so that no parser accepts the cell."""


def tag(element: Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def child(element: Element | None, *path: str) -> Element | None:
    for name in path:
        element = None if element is None else next((each for each in element if tag(each) == name), None)
    return element


def value(element: Element | None, name: str = "val", default: str = "") -> str:
    """Return an attribute, in whichever namespace."""
    items = () if element is None else element.attrib.items()
    return next((text for key, text in items if key.rpartition("}")[2] == name), default)


def inside(element: Element, *tags: str) -> Iterator[Element]:
    """Yield the outermost elements with these tags, through content controls and accepted changes."""
    for each in element:
        if tag(each) in tags:
            yield each
        elif tag(each) not in _GONE and not tag(each).endswith("Pr"):
            yield from inside(each, *tags)


class Styles:
    """The styles of a document, each with those that it is based on."""

    def __init__(self, root: Element | None) -> None:
        self.styles = {value(style, "styleId"): style for style in ([] if root is None else inside(root, "style"))}
        self.chains: dict[str, list[Element]] = {}

    def chain(self, reference: Element | None) -> list[Element]:
        if (name := value(reference)) not in self.chains:
            chain: list[Element] = []
            style = self.styles.get(name)
            while style is not None and len(chain) < 20:
                chain.append(style)
                style = self.styles.get(value(child(style, "basedOn")))
            self.chains[name] = chain
        return self.chains[name]

    def of_run(self, run: Element, paragraph: list[Element]) -> dict[str, Element]:
        """Return the properties of a run: its own, then those of its style, then those of its paragraph's."""
        own = [each for each in run if tag(each) == "rPr"]
        styles = [style for each in own for style in self.chain(child(each, "rStyle"))] + paragraph
        holders = own + [holder for style in styles if (holder := child(style, "rPr")) is not None]
        return {tag(each): each for holder in reversed(holders) for each in holder}


@dataclass
class Printer:
    """Prints paragraphs, and collects what hangs on them."""

    styles: Styles
    in_cell: bool
    notes: list[tuple[str, str]] = field(default_factory=list)
    """The kind and the number of each footnote or endnote that was referred to."""
    boxes: list[Element] = field(default_factory=list)
    programs: list[str] = field(default_factory=list)
    """The programs whose objects are embedded."""
    style: list[Element] = field(default_factory=list)

    def paragraph(self, paragraph: Element) -> str:
        self.style = self.styles.chain(child(paragraph, "pPr", "pStyle"))
        pieces = [
            self.run(each) if tag(each) == "r" else ("", self.formula(each) or "<empty equation>")
            for each in inside(paragraph, "r", "oMath")
        ]
        parts = []
        for shift, group in groupby((piece for piece in pieces if piece[1]), key=lambda piece: piece[0]):
            text = "".join(text for _, text in group)
            parts.append(f"{shift}{{{text.strip()}}}{' ' * text[-1].isspace()}" if shift and text.strip() else text)
        return "".join(parts).strip()

    def run(self, run: Element) -> tuple[str, str]:
        """Return ^ or _ if a run is raised or lowered, and its text."""
        properties = self.styles.of_run(run, self.style)
        flags = {name for name, each in properties.items() if value(each) not in ("0", "false", "off")}
        if "vanish" in flags:
            return "", ""
        text = "".join(self.item(each, value(properties.get("rFonts"), "ascii")) for each in _items(run))
        if text.strip() and flags & {"strike", "dstrike"}:
            text = f"<struck out>{text}"
        shift = {"superscript": "^", "subscript": "_"}.get(value(properties.get("vertAlign")), "")
        if not shift and re.fullmatch(r"-?(?:[4-9]|[1-9]\d)", position := value(properties.get("position"))):
            shift = "" if PICTURE in text else "_" if position[0] == "-" else "^"  # By two points or more.
        return shift, text

    def item(self, item: Element, font: str) -> str:
        match tag(item):
            case "t":
                return "".join(_letter(letter, font) for letter in item.text or "")
            case "sym":
                code = int(value(item, "char"), 16)
                return _letter(chr(code | 0xF000 if code < 256 else code), value(item, "font"))
            case "footnoteReference" | "endnoteReference":
                self.notes.append((tag(item).removesuffix("Reference"), value(item, "id")))
            case "instrText" if re.match(r"\s*EQ\b", item.text or "", re.IGNORECASE):
                return "<equation field>"
            case name if name in _PICTURES:
                self.programs += [value(each, "ProgID") for each in inside(item, "OLEObject")]
                boxes = list(inside(item, "txbxContent"))
                self.boxes += boxes
                return "" if boxes and not self.in_cell else PICTURE
        return _SIGNS.get(tag(item), "")

    def formula(self, element: Element | None) -> str:
        """Return an equation, or a part of one."""
        return "" if element is None else "".join(map(self.term, element))

    def term(self, element: Element) -> str:
        name, settings = tag(element), child(element, f"{tag(element)}Pr")
        if name in _GONE or name.endswith("Pr") or child(settings, "ctrlPr", "del") is not None:
            return ""
        if name == "r":
            return self.run(element)[1].replace("{", r"\{").replace("}", r"\}").replace("\u2061", "")
        if name == "f" and value(child(settings, "type")) == "noBar":
            return f"<stack>{self.formula(element)}"
        if name in _FORMS:
            parts = dict.fromkeys(("e", "sub", "sup", "num", "den", "fName", "lim"), "")
            return _FORMS[name].format_map(
                parts | {tag(part): self.formula(part) for part in element if tag(part) in parts}
            )
        if name == "rad":
            degree = self.formula(child(element, "deg")).strip()
            return rf"\sqrt{f'[{degree}]' * (degree not in ('', '2'))}{{{self.formula(child(element, 'e'))}}}"
        if name == "d":
            marks = (("begChr", "("), ("sepChr", "|"), ("endChr", ")"))
            left, between, right = (value(child(settings, mark), default=usual) for mark, usual in marks)
            body = between.join(map(self.formula, inside(element, "e")))
            return f"{left.replace('{', '(')}{body}{right.replace('}', ')')}"
        if name == "m":
            return "\n".join(" ".join(map(self.formula, inside(row, "e"))) for row in inside(element, "mr"))
        if name == "eqArr":
            return "\n".join(map(self.formula, inside(element, "e")))
        decorated = name in ("acc", "bar", "nary", "groupChr", "limUpp", "sPre", "phant")
        return f"<{name}>" * decorated + self.formula(element)


def _items(run: Element) -> Iterator[Element]:
    return inside(run, "t", "sym", "footnoteReference", "endnoteReference", "instrText", *_SIGNS, *_PICTURES)


def _letter(letter: str, font: str) -> str:
    """A font of symbols prints other letters than those that are stored, which may also stand at U+F000 and above."""
    private = "\uf000" <= letter <= "\uf0ff"
    if font == "Symbol" and (private or letter <= "\xff"):
        plain = chr(ord(letter) & 0xFF)
        return _SYMBOL_FONT.get(plain, plain if plain.isascii() or plain.isspace() else "<symbol>")
    return "<symbol>" if private else letter
