"""A Coq project, as the terminal shows it."""

from ..coq.written import CoqProject

NOT_COVERED = "The theorems are about the true optima. They cover no table's reading, cells or verdicts."


def coq_lines(project: CoqProject, *, of_tables: bool = True) -> list[str]:
    return [
        *(f"Written for Coq: {theorem}" for theorem in project.theorems),
        *(f"No Coq theorem for {row}" for row in project.left_out),
        *[NOT_COVERED] * (of_tables and bool(project.theorems)),
        project.status,
    ]
