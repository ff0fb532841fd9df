import pytest


@pytest.mark.parametrize("points", ["1E3", "1e+3", "10^3", "10**3", "0.1e4", "1000.0", "+1_000", "125*2^3", "1x10^3"])
def test_spellings_of_a_thousand(run, points):
    code, out, _ = run("search", "-M", points, "-n", 2, "--json")
    assert (code, out["points"]) == (0, 1000)


@pytest.mark.parametrize("points", ["1.5", "1e-3", "2^-1", "0^-1", "1e9999", "9999^999", "inf", "1/2", "2^", ""])
def test_what_is_no_whole_number_is_named(run, points):
    code, _, err = run("search", "-M", points, "-n", 2)
    assert code == 2
    assert f"{points!r} is no whole number" in err


@pytest.mark.parametrize(
    ("budget", "outcome"), [("10^10", 0), ("2.5*10^9", 0), ("10^999", 0), ("inf", 0), ("2^3", 3), ("nan", 2), ("x", 2)]
)
def test_spellings_of_a_budget(run, budget, outcome):
    assert run("search", "-M", 10, "-n", 4, "--budget", budget)[0] == outcome


def test_every_flag_reads_the_same_spellings(run):
    assert (
        run("search", "-M", 4, "-n", 2, "--digits", "1E1", "--jobs", "2^1", "--json")[1]["distance"] == "1.4142135624"
    )
