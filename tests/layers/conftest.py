import pytest

from exactcg.prover.layers import cost, packing, searches


@pytest.fixture
def little_effort(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(cost, "MOST_ANNEALING", 300_000)
    for name, value in {"MOST_WORK": 300_000, "MOST_PACKINGS": 20, "MOST_TRIALS": 3, "LONE_TRIALS": 3}.items():
        monkeypatch.setattr(packing, name, value)


@pytest.fixture
def no_single_group(monkeypatch):
    monkeypatch.setattr(searches, "best_group", lambda *_: None)
