"""The script that finds the seeds keeps only true and new ones, and goes on where it stopped."""

import importlib
from dataclasses import replace

import pytest

from exactcg.prover.linear.seeds import read_seeds


@pytest.fixture
def script(root, monkeypatch):
    monkeypatch.syspath_prepend(root)
    return importlib.import_module("proofs.data.hunt.__main__")


def test_an_interrupted_hunt_goes_on_where_it_stopped(script, tmp_path, monkeypatch):
    propose, tried = script.STAGES["cyclic"][0], []

    def interrupted_once(store, trial):
        tried.append(trial)
        if tried == list(range(16)):
            raise KeyboardInterrupt
        return propose(store, trial)

    def hunt(name):
        script.hunt(script.Store(tmp_path / f"{name}.csv"), tmp_path / f"{name}.json", ["cyclic"])
        return read_seeds(tmp_path / f"{name}.csv")

    monkeypatch.setitem(script.STAGES, "cyclic", (interrupted_once, range(21)))
    with pytest.raises(KeyboardInterrupt):
        hunt("broken")
    resumed = hunt("broken")
    assert tried == [*range(16), *range(15, 21)]
    assert resumed == hunt("whole")
    (golay,) = (seed for seed in resumed if seed.length == 23)
    assert golay in read_seeds()


def test_only_a_true_and_new_seed_is_kept(script, tmp_path):
    store = script.Store(tmp_path / "seeds.csv")
    (golay,) = (seed for seed in read_seeds() if (seed.q, seed.length, seed.dimension) == (2, 23, 12))
    for seed in (replace(golay, distance=8), replace(golay, dimension=13), golay, golay):
        store.offer(seed)
    assert read_seeds(store.path) == [golay]
