"""A true table in a random layout is certified, and with one figure or header falsified it is not."""

import random

import pytest

TRUE = {  # By dimension and points: distance, squared distance, angle in degrees, cosine.
    (4, 10): ("1.224", "1.500", "75.522", "0.250"),
    (4, 20): ("0.959", "0.921", "57.360", "0.540"),
    (4, 100): ("0.468", "0.219", "27.067", "0.891"),
    (6, 10): ("1.414", "2.000", "90.000", "0.000"),
    (6, 20): ("1.240", "1.538", "76.657", "0.231"),
}
NAMES = [
    [["d"], ["d_min [2]"], ["Minimum", "distance"], ["$d_{\\min}^*$"]],
    [["$d^2$"], ["Squared", "distance"], ["distance", "(squared)"]],
    [["angle (deg)"], ["Minimal angle", "(degrees)"]],
    [["cos"], ["Maximal", "cosine"]],
]
POINTS = [["M"], ["Number of", "points"], ["Order M"]]


def latex(grid, title, chance, folder):
    name, arguments = chance.choice([("tabular", "{c}"), ("longtable*", "{c}"), ("tabularx", "{\\linewidth}{X}")])
    rows = [" & ".join(row) + chance.choice([" \\\\\n", "\\\\ \\hline ", "\\\\[2pt]\n"]) for row in grid]
    if chance.random() < 0.3:
        (folder / "last.tex").write_text(rows.pop())
        rows.append(chance.choice(["\\input{last}", "\\input last "]))
    body = f"\\begin{{{name}}}{arguments}\n{''.join(rows)}\\end{{{name}}}"
    return f"\\begin{{table}}\\caption{{{title}}}\n{body}\\end{{table}}"


def delimited(grid, title, chance, folder):
    separator = chance.choice(",;\t")
    return "\n".join([title, *(separator.join(row) for row in grid)])


def markdown(grid, title, chance, folder):
    return "\n".join([title, "", *(f"|{'|'.join(row)}|" for row in [grid[0], ["-"] * len(grid[0]), *grid[1:]])])


def html(grid, title, chance, folder):
    rows = "\n".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in grid)
    return f"<table><caption>{title}</caption>\n{rows}</table>"


def aligned(grid, title, chance, folder):
    return "\n".join([title, *("".join(cell.ljust(30) for cell in row) for row in grid)])


def write(seed, folder, lie):
    chance = random.Random(seed)
    measure, shape = chance.randrange(4), chance.choice(["rows", "rows", "columns", "halves"])
    codes = chance.choice([[(4, 10), (4, 20)], [(6, 10), (6, 20)], [(4, 20), (4, 100), (6, 10), (6, 20)]])
    names = [chance.choice(POINTS), chance.choice(NAMES[measure])]
    other = chance.choice(NAMES[(measure + chance.randint(1, 3)) % 4])
    rows, wrong = [[str(points), TRUE[dim, points][measure]] for dim, points in codes], chance.randrange(len(codes))
    if lie == "header":
        names[1] = other
    elif lie == "figure":
        rows[wrong][1] = f"{float(rows[wrong][1]) + 0.004:.3f}"
    title = f"Optimum codes in R^{codes[0][0]}"
    if len(codes) > 2:
        title, names = "Optimum codes", [["n"], *names]
        rows = [[str(codes[i][0]) * (i % 2 == 0 or shape != "rows"), *row] for i, row in enumerate(rows)]
    if shape == "halves":
        names, rows = names * 2, [left + right for left, right in zip(rows[::2], rows[1::2], strict=True)]
    if shape == "columns":
        grid = [[" ".join(name), *cells] for name, cells in zip(names, zip(*rows, strict=True), strict=True)]
    else:
        height = max(map(len, names))
        grid = [*map(list, zip(*([""] * (height - len(name)) + name for name in names), strict=True)), *rows]
    ending, form = chance.choice(
        [("tex", latex), ("csv", delimited), ("md", markdown), ("html", html), ("txt", aligned)]
    )
    (path := folder / f"table.{ending}").write_text(form(grid, title, chance, folder))
    return path


@pytest.mark.parametrize("seed", range(80))
def test_only_the_true_table_passes(run, tmp_path_factory, tmp_path, seed):
    stored = tmp_path_factory.getbasetemp() / "layout-certificates"
    for lie in ("", "figure", "header"):
        code, out, err = run("audit", path := write(seed, tmp_path, lie), "--strict", "--certificates", stored)
        assert (code == 0) == (not lie), f"{path.read_text()}\n{out}{err}"
