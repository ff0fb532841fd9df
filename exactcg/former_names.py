"""The names under which stored pickles ask for classes that have moved. Nothing else may use them."""

import sys
from collections.abc import Callable
from importlib import import_module
from types import ModuleType

from .checker.arithmetic.locks import TURN

MOVED = {
    "prover.result": {"Result": "results.result.Result", "Tie": "results.result.Tie"},
    "prover.interval": {"Interval": "results.result.Result"},
    "prover.layered_code": {"LayeredCode": "results.layered.LayeredCode", "Layer": "results.layered.Layer"},
    "prover.largest": {"Largest": "results.result.Largest"},
}
STILL_THERE = {"prover.largest"}  # Such a module takes its `__getattr__` from `finder`.


def finder(module: str) -> Callable[[str], type]:
    """A module's `__getattr__`, which finds the classes that it once held."""

    def find(name: str) -> type:
        if name not in MOVED[module]:
            raise AttributeError(f"module 'exactcg.{module}' has no attribute {name!r}")
        home, _, present_name = MOVED[module][name].rpartition(".")
        with TURN:
            return getattr(import_module(f"exactcg.{home}"), present_name)

    return find


def stand_in_for_former_modules() -> None:
    for module in MOVED.keys() - STILL_THERE:
        stand_in = sys.modules[f"exactcg.{module}"] = ModuleType(f"exactcg.{module}")
        vars(stand_in)["__getattr__"] = finder(module)
