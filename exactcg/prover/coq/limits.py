"""Which optima can be written as proofs in Coq.

Orders with many groups cost the most. Under each limit, Coq must check the worst in ten minutes and 4 GB, as
`python -m benchmarks.coq` measures them.
"""

MOST_POINTS = {
    1: 2,
    3: 4096,  # The numbers of characters are written in 12 bits.
    5: 2000,
    6: 1000,
    7: 500,
    8: 300,
    9: 200,
    11: 128,
    12: 100,
    14: 72,
    16: 60,
    24: 44,
    26: 32,
    30: 31,
}
"""Each limit holds in its dimension, and in those after the one before."""


def most_points(dim: int) -> int:
    """Every number of points up to this one is served in R^dim. One witness proves a simplex, in any dimension.

    >>> most_points(4), most_points(5), most_points(64)
    (2000, 2000, 65)
    """
    return next((most for last, most in MOST_POINTS.items() if dim <= last), dim + 1)


def refusal(dim: int, points: int) -> str | None:
    """Why the row is not served, or None if it is.

    >>> refusal(8, 512)
    'a Coq proof in R^8 is limited to 300 points, since larger ones can take too much time and memory to check'
    """
    most = most_points(dim)
    if points <= most or points == 2 * dim:  # One witness for each heaviest character proves a cross-polytope.
        return None
    reason = "the line has no more" if dim == 1 else "larger ones can take too much time and memory to check"
    also = f" or exactly {2 * dim}" * (2 * dim > most)
    return f"a Coq proof in R^{dim} is limited to {most:,} points{also}, since {reason}"
