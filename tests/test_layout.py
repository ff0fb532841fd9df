"""The rules of docs/reference/architecture.md that the linters do not see."""

import ast
import inspect
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path
from typing import Any

import pytest

import exactcg
from exactcg import groups, report, testing

ROOT = Path(__file__).parent.parent
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in ROOT.glob("exactcg/**/*.py")
}
PUBLIC = [getattr(module, name) for module in (exactcg, groups, report, testing) for name in module.__all__]


@pytest.fixture(scope="module")
def imports():
    """(importer, module, name) for each `from` import in the package, late ones too."""
    return [
        (
            importer,
            resolve_name("." * node.level + (node.module or ""), ".".join(path.relative_to(ROOT).parts[:-1])),
            alias.name,
        )
        for importer, path in FILES.items()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom) and node.level
        for alias in node.names
    ]


def test_no_modules_import_in_a_circle(imports):
    order = TopologicalSorter()
    for importer, module, name in imports:
        order.add(importer, f"{module}.{name}" if f"{module}.{name}" in FILES else module)
    for command in (name for name in FILES if name.startswith("exactcg.cli.commands.")):
        order.add("exactcg.cli.arguments", command)  # It imports them by name.
    assert set(order.static_order()) <= set(FILES)


def test_no_module_imports_a_private_name(imports):
    assert [each for each in imports if each[2].startswith("_")] == []


def imports_out_of_turn(node, in_function=False):
    if isinstance(node, ast.With) and ast.unparse(node.items[0]) in ("TURN", "alone()"):
        return []
    if isinstance(node, ast.Import | ast.ImportFrom):
        return [ast.unparse(node)] * in_function
    in_function |= isinstance(node, ast.FunctionDef)
    return [found for child in ast.iter_child_nodes(node) for found in imports_out_of_turn(child, in_function)]


def test_a_fork_waits_for_every_late_import():
    """The command line has one thread when it imports, and the compiler takes the turn for all that it does."""
    exempt = ("exactcg.cli", "exactcg.checker.arithmetic.compiler", "exactcg.checker.arithmetic.cache")
    trees = [ast.parse(path.read_text(encoding="utf-8")) for name, path in FILES.items() if not name.startswith(exempt)]
    assert imports_out_of_turn(ast.parse("def late(): import sympy")) == ["import sympy"]
    assert [found for tree in trees for found in imports_out_of_turn(tree)] == []


def test_each_proof_has_one_name():
    proofs = {path.parent.name for path in ROOT.glob("exactcg/checker/*/__init__.py")} - {"arithmetic", "certificate"}
    wanted = [
        place.format(name) for name in proofs for place in ("exactcg/prover/{}", "proofs/{}.md", "tests/{}/checker")
    ]
    assert "proofs/layers.md" in wanted
    assert [place for place in wanted if not (ROOT / place).exists()] == []


@pytest.mark.parametrize("function", list(filter(inspect.isfunction, PUBLIC)), ids=lambda each: each.__name__)
def test_public_arguments_are_named_and_typed(function):
    arguments = inspect.signature(function).parameters.values()
    assert [a.name for a in arguments if a.kind == a.VAR_KEYWORD or a.annotation in (Any, object, a.empty)] == []
