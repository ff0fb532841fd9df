import numpy as np
import pytest

from exactcg import InputError
from exactcg.points import read_points


@pytest.fixture
def code():
    """An orbit of a cyclic group in R^4, turned at random."""
    angles = 2 * np.pi * np.outer(np.arange(20), [1, 1, 7, 7]) / 20 - [0, np.pi / 2, 0, np.pi / 2]
    rotation, _ = np.linalg.qr(np.random.default_rng(1).normal(size=(4, 4)))
    return np.cos(angles) * [0.6, 0.6, 0.8, 0.8] @ rotation


@pytest.fixture
def saved(tmp_path):
    """Write text, bytes, or an array as text."""

    def save(content, name="points.txt", **options):
        path = tmp_path / name
        if isinstance(content, np.ndarray):
            np.savetxt(path, content, **options)
        else:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def reads_as():
    """Assert that a source holds these points, up to their scale, and give what was read."""

    def check(source, expected, *flags, error=1e-9):
        points, expected = read_points(source, *flags), np.array(expected, float)
        top = max(abs(x) for row in points.rows for x in row)
        found = np.array([[x / top for x in row] for row in points.rows])
        assert found.shape == expected.shape
        assert np.abs(found - expected / np.abs(expected).max()).max() <= error
        return points

    return check


@pytest.fixture
def refusal():
    def message(source, *flags):
        with pytest.raises(InputError) as caught:
            read_points(source, *flags)
        assert caught.type is InputError
        return str(caught.value)

    return message
