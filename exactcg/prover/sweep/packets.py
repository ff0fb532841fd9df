"""The stored witnesses of a certificate (docs/reference/certificate-format.md)."""

import base64
import json
import zlib
from collections.abc import Iterator

from ...checker.sweep.blocks import Block, Step, plan
from ...checker.sweep.candidates import Problem, Shape
from ...checker.sweep.records import MAX_PACKET
from ..running.parallel import thread_map
from ..running.settings import Settings
from .passes import jobs_for
from .screen import CERTIFICATE_MARGIN, Screen


def packets(problem: Problem, best: float, settings: Settings) -> Iterator[bytes]:
    """The lines that store an integer witness for every candidate that is no exact case."""
    screen = Screen(best, CERTIFICATE_MARGIN)

    def pack(work: tuple[Shape, Step]) -> bytes:
        matrices, lines = work[1]().matrices, b""
        for start in range(0, matrices.shape[2], MAX_PACKET):
            sizes, elements, weights = screen(Block(work[0], matrices[..., start : start + MAX_PACKET]))
            data = sizes.astype("u1").tobytes() + elements.astype("<u4").tobytes() + weights.astype("<u2").tobytes()
            packet = {"candidates": len(sizes), "data": base64.b64encode(zlib.compress(data, 4)).decode()}
            lines += f"{json.dumps(packet)}\n".encode()
        return lines

    total = sum(1 for _ in plan(problem))
    for done, lines in enumerate(thread_map(pack, plan(problem), jobs_for(problem, settings)), 1):
        settings.report("writing the witnesses", done, total)
        yield lines
