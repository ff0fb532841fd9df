"""Time and memory of reading a claims table in each format: python benchmarks/readers.py [ROWS ...]"""

import json
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import docx
import matplotlib
import openpyxl
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from exactcg.tables import read

HEADER = ["dim", "points", "distance", "radii", "group", "generators", "bound"]


def write(path: Path, count: int) -> None:
    """Write a table of distinct rows in the format that the path's ending names."""
    group = r"$\mathbb{{Z}}_{{5}}\times\mathbb{{Z}}_{{{}}}$" if path.suffix == ".tex" else "Z5 x Z{}"
    rows = [
        [
            "4",
            f"{5 * k}",
            f"0.{k:06}",
            f"(0.7{k:05} 0.6{k:05})",
            group.format(k),
            f"(0 {k}) (5 {k + 1})",
            f"0.{k + 1:06}",
        ]
        for k in range(1, count + 1)
    ]
    if path.suffix == ".xlsx":
        workbook = openpyxl.Workbook(write_only=True)
        sheet = workbook.create_sheet()
        sheet.append(HEADER)
        for row in rows:
            sheet.append([int(row[0]), int(row[1]), float(row[2]), *row[3:6], float(row[6])])
        workbook.save(path)
    elif path.suffix == ".docx":
        write_word(path, [HEADER, *rows])
    elif path.suffix == ".pdf":
        write_pdf(path, rows)
    elif path.suffix == ".json":
        path.write_text(json.dumps([dict(zip(HEADER, row, strict=True)) for row in rows], indent=1))
    else:
        separator = {".csv": ",", ".tsv": "\t", ".md": " | ", ".tex": " & ", ".html": "<td>", ".txt": "   "}[
            path.suffix
        ]
        lines = [separator.join(row) for row in [HEADER, *rows]]
        if path.suffix == ".md":
            lines.insert(1, "|---" * len(HEADER))
        if path.suffix == ".tex":
            lines = [r"\begin{tabular}{rrrlllr}", *(line + r" \\" for line in lines), r"\end{tabular}"]
        if path.suffix == ".html":
            lines = ["<table>", *(f"<tr><td>{line}" for line in lines), "</table>"]
        path.write_text("\n".join(lines))


def write_word(path: Path, rows: list[list[str]]) -> None:
    document = docx.Document()
    table = document.add_table(0, len(HEADER))
    for row in rows:
        for cell, text in zip(table.add_row().cells, row, strict=True):
            cell.text = text
    document.save(str(path))


def write_pdf(path: Path, rows: list[list[str]]) -> None:
    """Write fifty rows to a page, each page under the header."""
    with matplotlib.rc_context({"pdf.use14corefonts": True}), PdfPages(path) as pages:
        for first in range(0, len(rows), 50):
            page = Figure((11, 11))
            for line, row in enumerate([HEADER, *rows[first : first + 50]]):
                for left, text in zip((0.05, 0.1, 0.18, 0.3, 0.52, 0.66, 0.86), row, strict=True):
                    page.text(left, 0.92 - 0.016 * line, text)
            pages.savefig(page)


def measure(path: Path) -> str:
    """Return the least processor time of three readings, and the peak of Python's allocations in a fourth."""
    seconds = []
    for _ in range(3):
        start = time.process_time()
        read(path)
        seconds.append(time.process_time() - start)
    tracemalloc.start()
    read(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{min(seconds):.2f} s, {peak / 1e6:.1f} MB"


def main() -> None:
    counts = [int(word) for word in sys.argv[1:]] or [1000, 4000]
    print("| format |", " | ".join(f"{count:,} rows" for count in counts), "|\n|" + " --- |" * (len(counts) + 1))
    with tempfile.TemporaryDirectory() as folder:
        for ending in ("csv", "tsv", "md", "tex", "html", "txt", "json", "xlsx", "docx", "pdf"):
            path, cells = Path(folder, f"table.{ending}"), []
            for count in counts:
                write(path, count)
                cells.append(measure(path))
            print(f"| {ending} |", " | ".join(cells), "|")


if __name__ == "__main__":
    main()
