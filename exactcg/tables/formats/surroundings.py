"""Which of a document's paragraphs are a table's caption, notes, headings and nearby text, by their order alone."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from ..decoding import quote
from ..grid import CAPTION, NOTE, Document, Paragraph, Table
from .printouts import is_chatter

_NUMBER = r"(?:[A-Z]\.?)?\d++(?:[.-]\d++)*+[a-z]?+|[IVXL]++\b|[A-Z]\b"
_LABEL = re.compile(rf"(?:{CAPTION.pattern})\s*+(?P<number>{_NUMBER})?+\s*+")
_REFERENCE = re.compile(rf"(?i:\b(?:tab\w{{2,5}}|tab\.|[cq]uadro))\s*({_NUMBER})")
_CONTINUED = re.compile(
    r"\W*(?:continu\w+(?: from previous page)?|cont\W?d?|suite|fortsetzung|conclus[ãi]\w+)\W*", re.I
)
_STOP = re.compile(r"(?<=[.!?])(?<!\b[A-Z]\.)(?<!\b(?:Fig|Tab|Sec|Ref|Gen|Min)\.)\s+(?=[A-ZÀ-Ý])")
_POINTER = re.compile(
    r"\b(?:tab(?:le|el|la)\w*|[cq]uadro|below|follow\w*|list\w*|abaixo|seguintes?|siguientes?|suivant\w*|folgend\w*)\b",
    re.IGNORECASE,
)
_SUBCAPTION = re.compile(r"\(?[a-h]\) ")
_LOOSE_NOTES = ("All", "Entries", "Values", "Remar", "Observ")
_SENTENCES = 3
_MOST_NEARBY = 30


@dataclass
class _Run:
    """Tables and captions with no running text between them."""

    lead: str
    """The paragraph before them."""
    items: list[Paragraph | Table] = field(default_factory=list)
    after: str = ""


def is_caption(text: str) -> bool:
    """Tell a caption from a sentence that begins with the same words.

    >>> [is_caption(text) for text in ("Table 2: Codes", "TABLE II", "Tabela 1 - Códigos", "Table 2 lists codes")]
    [True, True, True, False]
    """
    if not (label := _LABEL.match(text)):
        return False
    rest = text[label.end() :]
    titled = rest[:1].isupper() or _CONTINUED.fullmatch(rest)
    return text[0] == ":" or rest[:1] in ":.–—-|" or bool(label["number"] and titled)


def _is_label(text: str) -> bool:
    """Tell whether a caption has its number and no words yet."""
    return bool(label := _LABEL.match(text)) and not text[label.end() if label else 0 :].strip(":.–—- ")


def attach(document: Document) -> list[Paragraph]:
    """Give each table of the flow its words. Return the captions that belong to no table."""
    blocks = [
        block for block in document.flow if isinstance(block, Table) or block.picture or not is_chatter(block.text)
    ]
    added: dict[Table, str] = {}
    headings: dict[Table, list[str]] = {}
    runs = list(_runs(blocks, added, headings))
    shapes = [(isinstance(run.items[0], Table), isinstance(run.items[-1], Table)) for run in runs]
    above, below = (False, True) in shapes, (True, False) in shapes
    references = _references(blocks)
    first: dict[str, str] = {}
    spare: list[Paragraph] = []
    for run in runs:
        captions = _pair(run.items, above=above or not below, below=below or not above)
        used = {id(caption) for caption in captions.values()}
        spare += [item for item in run.items if isinstance(item, Paragraph) and id(item) not in used]
        sentences = _STOP.split(run.lead)
        start = _lead_in(sentences)
        for table in (item for item in run.items if isinstance(item, Table)):
            caption = captions[table].text if table in captions else "".join(table.titles[:1])
            table.notes += captions[table].notes if table in captions else []
            if number := _number(caption):
                earlier = first.setdefault(number, caption)
                caption = earlier if _CONTINUED.fullmatch(_LABEL.sub("", caption, count=1)) else caption
            title = " ; ".join(filter(None, [caption or " ".join(sentences[start:]), added.get(table)]))
            table.titles = list(dict.fromkeys(filter(None, [title, *table.titles, *headings[table]])))
            before = sentences if caption else sentences[:start]
            table.nearby += filter(None, [*before[-_SENTENCES:], run.after, *references.get(number, [])[:_MOST_NEARBY]])
            document.count(1, sum(map(len, table.titles + table.nearby)))
    return [caption for caption in spare if _number(caption.text) not in first]


def list_lost(document: Document, captions: list[Paragraph]) -> None:
    """A caption without a table shows that a table was not read."""
    for caption in captions:
        place = f"line {caption.line}{caption.file and f' of {caption.file}'}"
        sentence = (
            f"{place}: the table with the caption {quote(caption.text)} is not checked: no cells were found for it"
        )
        document.omit("table", sentence, blocking=True)


def _runs(blocks: list[Paragraph | Table], added: dict[Table, str], headings: dict[Table, list[str]]) -> Iterator[_Run]:
    """Yield the runs. Give tables their notes, and record their headings and the words that add to their titles."""
    run, levels = _Run(""), dict[int, str]()
    minor: list[str] = []
    table: Table | None = None
    for index, block in enumerate(blocks):
        following = blocks[index + 1] if index + 1 < len(blocks) else None
        last = run.items[-1] if run.items else None
        if isinstance(block, Table):
            added[block], headings[block] = " ".join(minor), [levels[level] for level in sorted(levels, reverse=True)]
            if any(block.titles) and isinstance(last, Table):  # It has a caption of its own.
                yield run
                run = _Run("")
            run.items.append(block)
            table, minor = block, []
        elif block.caption or (block.caption is None and is_caption(block.text)):
            run.items.append(block)
        elif isinstance(last, Paragraph) and _is_label(last.text) and not block.picture:
            last.text, last.notes = f"{last.text} {block.text}", last.notes + block.notes
        elif isinstance(following, Table) and _adds_to_title(block, run) and not (table and _is_note(block.text, True)):
            minor.append(block.text)
            following.notes += block.notes
        elif table and not block.level and _is_note(block.text, isinstance(following, Table)):
            table.notes.append(block.text)
            if isinstance(following, Table):  # What a note closes does not go on, and "All codes in R^6" leads on.
                yield run
                run = _Run(block.text if block.text.startswith(_LOOSE_NOTES) else "")
        else:
            if run.items:
                run.after = "" if block.level else block.text
                yield run
            run, table = _Run("" if block.level else " ".join([block.text, *block.notes])), None
            if block.level:
                levels = {level: text for level, text in levels.items() if level < block.level}
                levels[block.level] = block.text
    if run.items:
        yield run


def _adds_to_title(block: Paragraph, run: _Run) -> bool:
    """Tell whether the paragraph just before a table leaves in force the caption or the sentence before it."""
    under_caption = len(run.items) == 1 and isinstance(run.items[0], Paragraph)
    short = 0 < len(block.text) < 300
    return block.minor or (
        short and (under_caption or bool(run.items and not block.level and _SUBCAPTION.match(block.text)))
    )


def _is_note(text: str, before_table: bool) -> bool:
    """A long paragraph that begins with "All" is running text, and one that ends with a colon leads into a table."""
    running = len(text) > 300 and text.startswith(_LOOSE_NOTES)
    leading = before_table and (_SUBCAPTION.match(text) or text.endswith(":"))
    return bool(NOTE.match(text)) and not (running or leading)


def _pair(items: list[Paragraph | Table], *, above: bool, below: bool) -> dict[Table, Paragraph]:
    """Return each table's caption. Where the run leaves the side open, the document's habit decides."""
    opens, closes = isinstance(items[0], Paragraph), isinstance(items[-1], Paragraph)
    if opens != closes:
        above, below = opens, closes
    order = items if above else items[::-1]
    pairs: dict[Table, Paragraph] = {}
    for one, other in pairwise(order):
        if isinstance(one, Paragraph) and isinstance(other, Table) and not any(map(is_caption, other.titles)):
            pairs[other] = one
    taken = {id(caption) for caption in pairs.values()}
    for one, other in pairwise(order):
        free = id(other) not in taken or (above and below)
        if isinstance(one, Table) and isinstance(other, Paragraph) and free and not any(map(is_caption, one.titles)):
            pairs.setdefault(one, other)
    for one, other in pairwise(order):  # One caption may serve a table that comes in pieces.
        if isinstance(one, Table) and isinstance(other, Table) and one in pairs:
            pairs.setdefault(other, pairs[one])
    return pairs


def _lead_in(sentences: list[str]) -> int:
    """Return where the words that lead into a table begin: at a late sentence that points to it, or with the last."""
    late = range(max(len(sentences) - 2 * _SENTENCES, 0), len(sentences))
    return next((index for index in late if _POINTER.search(sentences[index])), late[-1] if sentences[2:] else 0)


def _number(caption: str) -> str:
    return (label["number"] or "") if (label := _LABEL.match(caption)) else ""


def _references(blocks: list[Paragraph | Table]) -> dict[str, list[str]]:
    """Return, for each table's number, the sentences that name it, each with the next."""
    found: dict[str, list[str]] = {}
    for block in blocks:
        if isinstance(block, Paragraph) and not is_caption(block.text):
            sentences = _STOP.split(block.text)
            for index, sentence in enumerate(sentences):
                for number in set(_REFERENCE.findall(sentence)):
                    found.setdefault(number, []).extend(sentences[index : index + 2])
    return found
