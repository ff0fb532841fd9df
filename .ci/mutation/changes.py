"""The changes that mutmut makes to the checker's functions, and how one is put into a running process."""

import __future__

import ast
import difflib
import hashlib
import inspect
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import chdir
from dataclasses import dataclass
from importlib import import_module
from itertools import accumulate
from pathlib import Path
from typing import Any

from libcst.metadata import MetadataWrapper, WhitespaceInclusivePositionProvider
from mutmut.configuration import config
from mutmut.mutation.file_mutation import create_mutations

CHECKER = Path("exactcg/checker").absolute()
NO_MATHEMATICS = ("__init__.py", "cache.py", "compiler.py", "fingerprint.py", "locks.py")
FILES = sorted(path for path in CHECKER.rglob("*.py") if path.name not in NO_MATHEMATICS)


@dataclass
class Mutant:
    module: str  # Such as "frames.loops".
    function: str  # Such as "root" or "Lattice.contains".
    number: int
    key: str  # A hash of the changed function, without its comments.
    change: str
    source: str

    @property
    def place(self) -> str:
        return f"{self.module}.{self.function}"

    @property
    def name(self) -> str:
        return f"{self.place}:{self.number}"

    def install(self) -> None:
        """Give the function the changed code. Its decorators, and all who have imported it, then run that."""
        module = import_module(f"exactcg.checker.{self.module}")
        made: dict[str, Any] = {}
        code = compile(self.source, self.name, "exec", __future__.annotations.compiler_flag)
        exec(code, vars(module), made)  # noqa: S102
        old, new = _function(vars(module), self.function), _function(made, self.function)
        old.__code__, old.__defaults__, old.__kwdefaults__ = new.__code__, new.__defaults__, new.__kwdefaults__


def _function(names: Any, path: str) -> Any:
    owner, _, name = path.rpartition(".")
    found = vars(names[owner])[name] if owner else names[name]
    return inspect.unwrap(found.fget if isinstance(found, property) else found)


def module_of(path: Path) -> str:
    return ".".join(path.relative_to(CHECKER).with_suffix("").parts)


def functions(text: str) -> dict[str, ast.FunctionDef]:
    found = {}
    for node in ast.parse(text).body:
        prefix, members = (f"{node.name}.", node.body) if isinstance(node, ast.ClassDef) else ("", [node])
        found |= {prefix + member.name: member for member in members if isinstance(member, ast.FunctionDef)}
    return found


def clear_caches(module: str) -> None:
    for member in vars(sys.modules[f"exactcg.checker.{module}"]).values():
        if hasattr(member, "cache_clear") and member.__module__ == f"exactcg.checker.{module}":
            member.cache_clear()


def _without_decorators(text: str) -> list[str]:
    """mutmut passes over decorated functions."""
    lines = text.splitlines(keepends=True)
    for function in functions(text).values():
        for decorator in function.decorator_list:
            for line in range(decorator.lineno - 1, function.lineno - 1):
                lines[line] = "\n"
    return lines


def _plain(function: str, source: str) -> str:
    """The function with no comment or docstring, and in a class if it is a method."""
    owner = function.rpartition(".")[0]
    text = f"class {owner}:\n{source}" if owner else source
    node = functions(text)[function]
    if ast.get_docstring(node):
        node.body = node.body[1:]
    plain = ast.unparse(node)
    return f"class {owner}:\n " + plain.replace("\n", "\n ") if owner else plain


def configure_mutmut() -> None:
    """It reads its settings once, from the current directory."""
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        Path(folder, "setup.cfg").write_text("[mutmut]\nsource_paths = .\n")
        config()


def mutants_of(path: Path) -> Iterator[Mutant]:
    lines = _without_decorators(path.read_text(encoding="utf-8"))
    text = "".join(lines)
    starts = [0, 0, *accumulate(map(len, lines))]  # Of each line, counted from 1.
    tree, mutations, _, _ = create_mutations(str(path), text)
    spans = MetadataWrapper(tree, unsafe_skip_copy=True).resolve(WhitespaceInclusivePositionProvider)
    for function, node in functions(text).items():
        first, last = starts[node.lineno], starts[node.end_lineno + 1]
        original = _plain(function, text[first:last]).splitlines()
        own = (m for m in mutations if node.lineno <= m.source_span.start_line <= node.end_lineno)
        seen: Counter[str] = Counter()
        for number, mutation in enumerate(own, 1):
            span = spans[mutation.original_node]
            start, end = (starts[edge.line] + edge.column for edge in (span.start, span.end))
            if text[start:end].split() != tree.code_for_node(mutation.original_node).split():
                raise RuntimeError(f"mutant {number} of {function} is not where mutmut says")
            source = _plain(function, text[first:start] + tree.code_for_node(mutation.mutated_node) + text[end:last])
            seen[source] += 1
            key = hashlib.sha256(f"{module_of(path)} {seen[source]} {source}".encode()).hexdigest()[:16]
            difference = list(difflib.unified_diff(original, source.splitlines(), n=0))[3:]
            change = "\n".join(f"  {line[0]} {line[1:].strip()}" for line in difference)
            yield Mutant(module_of(path), function, number, key, change, source)
