"""Results that earlier releases pickled, some when their classes lay in `exactcg.prover`. Never write those again."""

import pickle

import pytest

import exactcg


@pytest.fixture(scope="module")
def stored(root):
    """The results, what each showed when it was made, and their parts."""
    return pickle.loads((root / "tests/data/pickles/results.pickle").read_bytes())  # noqa: S301


@pytest.mark.parametrize("name", ["optimum", "frames", "code", "interval", "met", "largest", "layers"])
def test_a_stored_result_opens_whole(stored, name, tmp_path):
    result, shown = stored[0][name], stored[1][name]
    for each in (result, pickle.loads(pickle.dumps(result))):  # noqa: S301
        assert isinstance(each, exactcg.LayeredCode if name == "layers" else exactcg.Result)
        document = each.to_json()
        assert document.pop("ties_complete", None) == ("ties" in document or None)
        assert name != "layers" or document.pop("signs") == each.layers[0].signs == 0
        assert (list(document.items()), repr(each)) == (list(shown["json"].items()), shown["repr"])
        assert name == "layers" or each._repr_html_() == shown["html"]
    result.save(tmp_path / "code.cert")
    assert exactcg.verify(tmp_path / "code.cert").theorem == shown["json"]["theorem"]


def test_stored_parts_open_whole(stored):
    results, _, parts = stored
    assert (parts["ties"], parts["layer"]) == (results["optimum"].ties, results["layers"].layers[0])
    assert (parts["error"].proved.at_distance, parts["error"].proved.at_most) == ("0.5", 89)
    assert parts["verification"].theorem == results["optimum"].theorem


def test_stored_identifications_open_whole(root):
    stored = pickle.loads((root / "tests/data/pickles/identifications.pickle").read_bytes())  # noqa: S301
    for found, document, shown in stored:
        assert (found.to_json(), repr(found), found.group) == (document, shown, document.get("group"))
    assert [(found.is_group_code, found.best.points) for found, _, _ in stored] == [(True, 8), (False, 12)]
