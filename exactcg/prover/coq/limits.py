"""Which optima can be written as proofs in Coq."""

MOST_POINTS = {2: 4096, 3: 2000, 4: 2000, 5: 1000, 6: 1000, 7: 500, 8: 256, 9: 128, 10: 100, 11: 64, 12: 64}
IN_ANY_DIMENSION = 32


def most_points(dim: int) -> int:
    """Every number of points up to this one is served in R^dim."""
    return 2 if dim == 1 else max(MOST_POINTS.get(dim, IN_ANY_DIMENSION), dim + 1)


def refusal(dim: int, points: int) -> str | None:
    """Why the row is not served, or None if it is."""
    if points <= most_points(dim):
        return None
    return f"a Coq proof in R^{dim} is limited to {most_points(dim):,} points, since larger ones take too long to check"
