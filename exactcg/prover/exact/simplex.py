"""A small simplex at high precision. It only proposes a basis; the checker decides."""

from collections.abc import Sequence
from itertools import count

from flint import arb, arb_mat, ctx

from ...checker.errors import InternalError


def maximise(columns: Sequence[Sequence[arb]], gains: Sequence[int]) -> tuple[dict[int, arb], dict[int, arb]]:
    """Maximise sum gains_i x_i with sum x_i columns_i <= 1 and x >= 0, at the current precision.

    Returns the basic x by column and the multipliers of the tight constraints by row; they are equally many.
    """
    height, width, tiny = len(columns[0]), len(columns), arb(2) ** -(ctx.prec // 2)
    rows = [[*(column[j] for column in columns), 1] for j in range(height)]
    tableau = arb_mat([*rows, [*(-gain for gain in gains), 0]]).mid()
    outside, inside = list(range(width)), list(range(width, width + height))  # Slack j is number width + j.
    for step in count():
        improving = [c for c in range(width) if tableau[height, c] < -tiny]
        if not improving:
            break
        # The steepest choice is quick; Bland's rule, which takes over, cannot cycle.
        c = min(improving, key=lambda c: tableau[height, c] if step < 10 * height else outside[c])
        column = [tableau[r, c] for r in range(height + 1)]
        ratios = {r: (tableau[r, width] / column[r]).mid() for r in range(height) if column[r] > tiny}
        if not ratios or step > 10_000:
            raise InternalError("the high-precision simplex found no optimum")
        least = min(ratios.values()) + tiny
        r = min((r for r, ratio in ratios.items() if ratio < least), key=inside.__getitem__)
        left = arb_mat([[(entry - (i == r)) / column[r]] for i, entry in enumerate(column)])
        tableau = (tableau - left * arb_mat([[tableau[r, i] + (i == c) for i in range(width + 1)]])).mid()
        inside[r], outside[c] = outside[c], inside[r]
    x = {name: tableau[r, width] for r, name in enumerate(inside) if name < width}
    y = {name - width: tableau[height, c] for c, name in enumerate(outside) if name >= width}
    return dict(sorted(x.items())), dict(sorted(y.items()))
