"""`exactcg evaluate`."""

import os
from argparse import SUPPRESS, Action, ArgumentParser, Namespace
from typing import TYPE_CHECKING

from ...checker.errors import InputError
from ..code_text import LONGEST_FORMULA, code_text
from ..flags import add_json, add_one_code, check_digits, check_output, whole_number
from ..outcomes import PROVED
from . import Outcome

if TYPE_CHECKING:
    from ...groups.matrices import BlockForm

PURPOSE = "certify one given code, with no search"


class _BareFile(Action):
    """A file with no flag before it is refused at once, before the flags that are missing."""

    def __call__(self, parser: ArgumentParser, options: Namespace, word: object, flag: str | None = None) -> None:
        if word is None:
            return
        from ...points.pointers import command

        if not os.path.isfile(str(word)):
            parser.error(f"unrecognized arguments: {word}")
        raise InputError(f"a file of generator matrices goes after --matrices; for points, run {command(str(word))}")


def add_flags(command: ArgumentParser) -> None:
    command.add_argument("file", nargs="?", action=_BareFile, help=SUPPRESS)
    command.add_argument(
        "--modulus", type=whole_number, metavar="N", help="an entry b turns its plane by b/N of a circle"
    )
    given = command.add_mutually_exclusive_group(required=True)
    given.add_argument("--generator", action="append", metavar="B,B,...", help="one generator; may be repeated")
    given.add_argument(
        "--matrices", metavar="FILE", help="commuting orthogonal or unitary matrices: text, JSON, .npy or .npz"
    )
    command.add_argument("--signs", type=int, metavar="R", help="how many of a generator's last entries are sign lines")
    command.add_argument(
        "--radii", default="best", metavar="best|equal|R,R,...", help="numbers are scaled to unit length"
    )
    command.add_argument("--tolerance", type=float, help="the error allowed in --matrices (default: from their digits)")
    add_one_code(command)
    add_json(command)


def _form(options: Namespace) -> "BlockForm":
    from ...claims.exact.expression_sign import bounds
    from ...groups import block_form
    from ...groups.matrix_files import read_matrices
    from ...points.pointers import pointed

    path = options.matrices
    try:
        matrices, tolerance = read_matrices(path, bounds)
    except InputError as error:
        raise pointed(error, path) from None
    try:
        return block_form(matrices, tolerance if options.tolerance is None else options.tolerance, options.modulus)
    except InputError as error:
        placed = InputError(f"{path}: {error}")
        are_matrices = len(matrices) > 1 and all(len(matrix) == len(matrix[0]) for matrix in matrices)
        raise (placed if are_matrices else pointed(placed, path)) from None


def run(options: Namespace) -> Outcome:
    from ...claims.exact.expression_sign import parse_squares
    from ...claims.scales import angles
    from ...groups.group import Group
    from ...prover.code.evaluation import prove_code, squared_radii
    from ...prover.code.proved import MAX_PLACES
    from ...prover.saving import save
    from ...results.documents import code_document
    from ...tables import parse_generators

    check_output(options.certificate, options.matrices)
    check_digits(options.digits, MAX_PLACES)
    if options.matrices:
        if options.signs is not None:
            raise InputError("--signs goes with --generator: the sign lines of --matrices are found")
        form = _form(options)
        group = Group.of(form.modulus, form.generators, form.signs)
    elif options.modulus is None or options.tolerance is not None:
        raise InputError("--generator needs --modulus, and takes no --tolerance")
    else:
        generators = [row for text in options.generator for row in parse_generators(text)]
        group = Group.of(options.modulus, generators, options.signs or 0)
    named = {"best": None, "equal": squared_radii("equal", group.length)}
    squares = named[options.radii] if options.radii in named else parse_squares(options.radii)
    result = prove_code(group, squares, options.digits or 1)
    longest_formula = None if options.json else LONGEST_FORMULA
    document = code_document(result, options.digits, longest_formula) | angles(result, options.digits)
    if options.matrices:
        vector = [
            sum(float(r) * x for r, x in zip(result.radii, xs, strict=True)) for xs in zip(*form.axes, strict=True)
        ]
        document |= {"tolerance": form.tolerance, "initial_vector_in_given_basis": vector}
    if options.certificate:
        save(result, options.certificate)
    return PROVED, document if options.json else code_text(document, options.certificate)
