"""Checkpoints. They record what the checker has already checked, so each is sealed with a key private to the user.

A file is one line with the HMAC-SHA256 of the rest, then one JSON document (docs/tasks/large-searches.md).
"""

import hmac
import json
import logging
import os
import secrets
from contextlib import suppress
from pathlib import Path

import numpy as np

from ...checker.arithmetic.arrays import BLOCK
from ...checker.certificate.schema import Json
from ...checker.errors import InputError
from ...checker.sweep.blocks import Block
from ...checker.sweep.candidates import Problem, Shape
from ...checker.sweep.ledger import Ledger
from ...files import replacing

FORMAT = {"format": "exactcg checkpoint", "version": 1, "block": BLOCK}
MAX_BYTES = 1 << 28
log = logging.getLogger("exactcg")


def folder() -> Path:
    cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return Path(os.environ.get("EXACTCG_CHECKPOINTS") or Path(cache, "exactcg"))


def _seal(body: bytes) -> bytes:
    path = folder() / "key"
    if not path.exists() or path.stat().st_size < 64:
        folder().mkdir(mode=0o700, parents=True, exist_ok=True)
        with replacing(path) as file:
            os.chmod(file.name, 0o600)
            file.write(secrets.token_hex(32).encode())
    if hasattr(os, "getuid") and path.stat().st_uid != os.getuid():
        raise PermissionError(f"the key {path} belongs to another user")
    return hmac.new(path.read_bytes(), body, "sha256").hexdigest().encode()


def name_of(problem: Problem) -> str:
    return f"{problem.family}-n{problem.dim}-M{problem.points}"


class Checkpoint:
    """One sealed file. Trouble with it is reported and costs time, never the run."""

    def __init__(self, name: str) -> None:
        self.name, self.path = name, folder() / f"{name}.checkpoint"

    def load(self) -> Json | None:
        if not os.path.exists(self.path):
            return None
        with suppress(OSError, InputError), self.path.open("rb") as file:
            seal, body = file.readline(100).strip(), file.read(MAX_BYTES)
            if hmac.compare_digest(seal, _seal(body)):
                document = json.loads(body)
                if document.items() >= {**FORMAT, "name": self.name}.items():
                    return document["state"]
        log.warning(
            "Ignoring the checkpoint %s: it is damaged, or was made for another search, user or format.", self.path
        )
        return None

    def save(self, state: Json) -> bool:
        body = json.dumps({**FORMAT, "name": self.name, "state": state}).encode()
        try:
            seal = _seal(body)
            with replacing(self.path) as file:
                file.write(seal + b"\n" + body)
        except (OSError, InputError) as error:
            log.warning("Going on without a checkpoint: %s", error)
            return False
        return True

    def discard(self) -> None:
        with suppress(OSError):
            self.path.unlink()


def ledger_state(ledger: Ledger, best: float) -> Json:
    blocks = [[block.shape.signs, block.shape.indices, block.matrices.tolist()] for block in ledger.open]
    return {
        "blocks": ledger.blocks,
        "candidates": ledger.candidates,
        "ceiling": ledger.ceiling,
        "open": blocks,
        "best": best,
    }


def ledger_from(problem: Problem, state: Json) -> Ledger:
    blocks = [
        Block(Shape(problem, signs, tuple(a)), np.array(matrices, np.int64)) for signs, a, matrices in state["open"]
    ]
    return Ledger(problem, state["blocks"], state["candidates"], state["ceiling"], open=blocks)
