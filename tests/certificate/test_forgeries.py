"""Well-formed certificates of false statements, or with a gap in the proof. Each fails for its own reason."""

import re
from dataclasses import replace

import pytest
from forgery import Forgery, candidates, check_text, given_code, polygon, root, times

from exactcg.checker.arithmetic import meter
from exactcg.checker.errors import BudgetError, InputError, ProofError
from exactcg.checker.sweep.candidates import Problem

ROOM = "the witness for … leaves room for a code as good"
UNSETTLED = "nothing shows that the candidate (signs, generators) = … does no better"
NOT_REACHED = "the distance is not reached: the element [… is nearer"
NOT_BOUNDED = "a code's witness does not bound its distance"
NO_COPY = "a tie's group is not a copy of the code that it names"
MISSING = "witnesses are missing: the file has fewer than there are candidates"
EXTRA = "there are extra witnesses: the file has more than there are candidates"
ONE = [[0, 1]]


def rejected(forged, reason, error=ProofError):
    """Whether the check fails with this very message, in which … stands for any text."""
    with pytest.raises(error) as raised:
        forged.check()
    return re.fullmatch(".+".join(map(re.escape, reason.split("…"))), str(raised.value))


@pytest.fixture(params=["stored", "streamed"])
def optimum(request):
    def load(name="stored"):
        forged = name if isinstance(name, Forgery) else Forgery.of(f"optimum-{name}")
        forged.statement["witnesses"] = request.param
        return forged

    return load


@pytest.fixture(params=["optimum-stored", "optimum-streamed", "code-best", "code-radii", "code-enclosure"])
def forged(request):
    return Forgery.of(request.param)


def shifted(decimal, place, units):
    figures = str(int(decimal.replace(".", "")) + units * 10 ** (len(decimal) - 2 - place)).zfill(len(decimal) - 1)
    return f"{figures[0]}.{figures[1:]}"


# The statement


@pytest.mark.parametrize("units", [-1, 1])
@pytest.mark.parametrize("place", [30, 50])
def test_a_distance_off_in_one_digit(forged, place, units):
    forged.statement["distance"] = shifted(forged.statement["distance"], place, units)
    assert rejected(forged, "the distance's digits are wrong")


@pytest.mark.parametrize("units", [-1, 1])
def test_a_radius_off_in_one_digit(forged, units):
    forged.statement["radii"][-1] = shifted(forged.statement["radii"][-1], 50, units)
    assert rejected(forged, "a radius's digits are wrong")


@pytest.mark.parametrize(
    ("beyond", "down", "up"), [(0, True, False), (499, True, False), (500, True, True), (501, False, True)]
)
def test_a_decimal_fits_within_half_a_unit_and_no_more(beyond, down, up):
    """One reflection, at a radius whose 31st to 33rd places are `beyond`."""
    forged, unit = given_code(2, [[1, 0]], 2, signs=2), 10**33
    radius = unit // 2 + beyond
    forged.code["squared_radii"] = [[[0, radius**2]], [[0, unit**2 - radius**2]]]
    forged.proof["value"] = {"low": [[0, 4 * radius**2]], "high": [[0, 4 * radius**2]], "scale": [[0, unit**2]]}
    forged.restate()
    forged.statement["span"] = 2
    for text, fits in [("0.5" + "0" * 29, down), ("0.5" + "0" * 28 + "1", up)]:
        forged.statement["radii"][0] = text
        assert forged.check() if fits else rejected(forged, "a radius's digits are wrong")


def test_a_tiny_radius_is_not_one_unit():
    forged = Forgery.of("optimum-ties")
    forged.statement["radii"][1] = "0." + "0" * 49 + "1"
    assert rejected(forged, "a radius's digits are wrong")


@pytest.mark.parametrize("end", ["low", "high"])
def test_an_enclosure_too_wide_for_the_digits(end):
    forged = Forgery.of("code-enclosure")
    value = forged.proof["value"]
    value[end][0][1] += value[end][0][1] // 10**40 * (1 if end == "high" else -1)
    assert rejected(forged, "the distance's digits are wrong")


@pytest.mark.parametrize(
    "text", ["-0.6" + "0" * 40, "0.6" + "0" * 28, "0.6" + "0" * 400, "00.6" + "0" * 40, "0.6" + "٠" * 40, "0.6e0", ""]
)
def test_a_decimal_of_another_form(text):
    forged = Forgery.of("code-radii")
    forged.statement["radii"][0] = text
    assert rejected(forged, f"{text[:50]!r} is no decimal with 30 to 400 places")


@pytest.mark.parametrize("places", [30, 400])
def test_the_shortest_and_longest_decimals_are_accepted(places):
    parts = Forgery.of("code-best")
    parts.statement["distance"] = root(128, parts.proof["value"]["low"], parts.proof["value"]["scale"], places)
    assert parts.statement["distance"] in parts.check()[0]


def test_radii_that_do_not_sum_to_one(forged):
    forged.statement["radii"] = [shifted(radius, 3, 1) for radius in forged.statement["radii"]]
    assert rejected(forged, "a radius's digits are wrong")


def test_a_radius_left_out(forged):
    del forged.statement["radii"][-1]
    assert rejected(forged, "there is not one radius for each coordinate")


def test_another_number_of_points(forged):
    forged.statement["points"] *= 2
    assert rejected(forged, "the group's order is not the number of points")


@pytest.mark.parametrize("change", [-1, 1, 2])
def test_another_dimension(forged, change):
    forged.statement["dim"] += change
    assert rejected(forged, f"the generators do not act on R^{forged.statement['dim']}")


def test_other_generators_in_the_statement(forged):
    forged.statement["generators"][0][1] += 1
    assert rejected(forged, "the generators are not the code's")


def test_other_signs_in_the_statement(forged):
    forged.statement["signs"] += 1
    assert rejected(forged, "the generators are not the code's")


def test_a_wrong_group_name(forged):
    half = forged.statement["points"] // 2
    for forged.statement["group"] in ([2, half], [1, 2 * half], [half], []):
        assert rejected(forged, "the group is not the one named")


@pytest.mark.parametrize("change", [-1, 1])
def test_a_wrong_span(forged, change):
    forged.statement["span"] += change
    assert rejected(forged, "the span is wrong")


def test_a_plane_of_radius_zero_adds_nothing_to_the_span():
    forged = Forgery.of("optimum-ties")
    forged.statement["span"] = 5
    assert rejected(forged, "the span is wrong")


def test_exactness_reversed(forged):
    forged.statement["exact"] ^= True
    assert rejected(forged, "the distance is called exact and is not, or the reverse")


def test_a_wrong_minimal_polynomial(forged):
    forged.statement["minimal_polynomial"] = [9, -30, 21]
    assert rejected(forged, "d^2 is no root of the minimal polynomial")


@pytest.mark.parametrize(
    ("polynomial", "reason"),
    [
        ([18, -60, 40], "the minimal polynomial is not minimal"),
        ([9, -30, 20, 0], "the minimal polynomial is not minimal"),
        ([81, -540, 1260, -1200, 400], "the minimal polynomial is not minimal"),
        ([-9, 30, -20], "the minimal polynomial does not lead with a positive coefficient"),
        ([0, 9, -30, 20], "the minimal polynomial does not lead with a positive coefficient"),
        ([0, 0], "the minimal polynomial does not lead with a positive coefficient"),
    ],
)
def test_a_polynomial_with_the_right_root_that_is_not_the_minimal_one(optimum, polynomial, reason):
    forged = optimum()
    forged.statement["minimal_polynomial"] = polynomial
    assert rejected(forged, reason)


def test_the_lower_end_of_an_enclosure_is_not_the_value():
    forged = Forgery.of("code-enclosure")
    low, scale = (forged.proof["value"][key][0][1] for key in ("low", "scale"))
    forged.statement["closed_form"] = f"{low}/{scale}"
    assert rejected(forged, "d^2 is not the closed form")


def prism():
    """The runner-up for 12 points in R^3, called the winner. The true winner is left open."""
    forged = Forgery.of("optimum-odd")
    winner, near = {**forged.proof["ties"][0], "witness": forged.code["witness"]}, forged.proof["near"]
    code = {**near.pop(), "squared_radii": [[[0, 4]], ONE]}
    tie = {"signs": 1, "generators": code["generators"], "code": 0, "map": [1, 2]}
    forged.proof |= {"value": {"low": [[0, 4]], "high": [[0, 4]], "scale": [[0, 5]]}, "codes": [code], "ties": [tie]}
    forged.restate()
    forged.statement["group"] = [2, 6]
    return forged, winner


def as_code(parts):
    del parts.statement["family"], parts.statement["witnesses"], parts.proof["ties"], parts.proof["near"]
    parts.statement |= {"kind": "code", "best_radii": True}
    return parts


def lopsided():
    """The group of the simplex in R^4, at radii that are not its best."""
    parts = as_code(polygon(5, 4))
    parts.code.update(generators=[[1, 2]], squared_radii=[[[0, 3]], ONE])
    parts.code["witness"]["elements"] = [[1, 2]]
    low = [[0, 4], [1, -3], [2, -1]]
    parts.proof["value"] = {"low": low, "high": low, "scale": [[0, 2]]}
    parts.restate()
    parts.statement |= {"best_radii": False, "span": 4}
    return parts


@pytest.mark.parametrize(
    ("name", "true", "false"),
    [
        (
            "stored",
            ["(5 - sqrt(5))/3", "(10 - 2*sqrt(5))/6", "(10 - sqrt(20))/6"],
            [
                "(5 + sqrt(5))/3",
                "(5 - sqrt(5))/4",
                "5 - sqrt(5)/3",
                "(5 - sqrt(5))",
                "(5 - sqrt(5))/3 ",
                "(0 + sqrt(0))/0",
            ],
        ),
        (
            "rational",
            ["3/2", "(1 + sqrt(4))/2", "(-1 + 2*sqrt(4))/2", "(3 - 0*sqrt(7))/2"],
            ["2/3", "0/0", "1.5", "٣/٢"],
        ),
        ("rational", ["0" * 997 + "3/2"], ["0" * 998 + "3/2", "", "(1 - sqrt(4))/2", "(5 + sqrt(4))/2"]),
        ("rotation", ["2", "2/1", "3 - sqrt(1)", "2 + sqrt(0)"], ["1", "4", "3 + sqrt(1)", "2/0"]),
    ],
)
def test_closed_forms(name, true, false):
    parts = Forgery.of(f"optimum-{name}")
    for parts.statement["closed_form"] in true:
        assert parts.check()
    for parts.statement["closed_form"] in false:
        assert rejected(parts, "d^2 is not the closed form")


# One code


def test_a_value_too_high_with_digits_to_match(forged):
    value = forged.proof["value"]
    value |= {"low": times(value["low"], 10**90 + 10**30), "scale": times(value["scale"], 10**90)}
    value["high"] = value["low"]
    forged.restate()
    assert rejected(forged, NOT_REACHED)


def test_a_value_too_low_with_digits_to_match(forged):
    value = forged.proof["value"]
    value |= {"low": times(value["low"], 10**90 - 1), "scale": times(value["scale"], 10**90)}
    value["high"] = value["low"]
    forged.restate()
    assert rejected(forged, NOT_BOUNDED)


@pytest.mark.parametrize("factors", [(0, 1, 1), (-1, 1, 1), (1, 1, 0), (0, 0, 0), (-1, -1, -1), (1, 1, -1)])
def test_a_value_that_is_not_positive(forged, factors):
    value = forged.proof["value"]
    value |= {key: times(value[key], factor) for key, factor in zip(("low", "high", "scale"), factors, strict=True)}
    assert rejected(forged, "the distance is not positive")


def test_given_radii_called_best():
    for forged in Forgery.of("code-radii"), lopsided():
        assert forged.check()
        forged.statement["best_radii"] = True
        assert rejected(forged, NOT_BOUNDED)


def test_an_optimum_at_radii_that_are_not_best(optimum):
    forged = lopsided()
    del forged.statement["best_radii"]
    forged.statement |= {"kind": "optimum", "family": "all"}
    forged.proof |= {"ties": [], "near": []}
    assert rejected(optimum(forged), NOT_BOUNDED)


def test_a_negative_radius(forged):
    forged.code["squared_radii"][0] = times(forged.code["squared_radii"][0], -1)
    assert rejected(forged, "a squared radius is negative")


def test_all_radii_zero(forged):
    half = forged.statement["modulus"] // 2
    forged.code["squared_radii"] = [[[1, 1], [1 + half, 1]] for _ in forged.code["squared_radii"]]
    assert rejected(forged, "every squared radius is zero")


def test_a_squared_radius_too_many(forged):
    forged.code["squared_radii"].append([])
    assert rejected(forged, "a squared radius is missing or extra")


def test_radii_at_which_points_coincide():
    forged = given_code(6, [[1, 2]], 6, y=[[], ONE])
    assert rejected(forged, "the distance is not reached: the element [3, 0] is nearer")


@pytest.mark.parametrize(
    ("signs", "generators", "reason"),
    [
        (1, [], "the generators do not act on R^5"),
        (1, [[1, 3, 7], [0, 0]], "the generators do not act on R^5"),
        (-1, [[1, 3]], "the generators do not act on R^5"),
        (7, [[7] * 6], "the generators do not act on R^5"),
        (1, [[1, 7, 3]], "a sign is not +-1"),
        (3, [[1, 2, 7, 7]], "a sign is not +-1"),
        (1, [[1, 3, 7], [0, 0, 1]], "a sign is not +-1"),
        (1, [[2, 6, 0]], "the group's order is not the number of points"),
    ],
)
def test_generators_that_give_no_such_code(signs, generators, reason):
    forged = Forgery.of("code-radii")
    for part in forged.statement, forged.code:
        part |= {"signs": signs, "generators": generators}
    assert rejected(forged, reason)


def test_entries_need_not_be_reduced(forged):
    modulus = forged.statement["modulus"]
    for rows in forged.statement["generators"], forged.code["generators"], forged.code["witness"]["elements"]:
        rows[0] = [entry - 10**900 * modulus for entry in rows[0]]
    assert forged.check()


def test_too_many_near_elements_leave_a_code_undecided(monkeypatch):
    monkeypatch.setattr(meter, "MAX_NEAR", 2)
    assert Forgery.of("code-best").check()
    monkeypatch.setattr(meter, "MAX_NEAR", 1)
    reason = "the group has too many elements near the identity to go through"
    assert rejected(Forgery.of("code-best"), reason, BudgetError)


# Exact witnesses, of a code and of a near case


@pytest.fixture(params=["optimum-stored", "optimum-streamed", "code-best", "code-radii", "code-enclosure", "near"])
def exact(request):
    forged = Forgery.of("optimum-odd" if request.param == "near" else request.param)
    return forged, forged.proof["near" if request.param == "near" else "codes"][-1]["witness"]


@pytest.mark.parametrize("lift", [0, 1])
def test_an_exact_witness_that_uses_the_identity(exact, lift):
    forged, witness = exact
    witness["elements"][-1] = [lift * forged.statement["modulus"] for _ in witness["elements"][0]]
    assert rejected(forged, "a witness uses the identity")


@pytest.mark.parametrize("change", [lambda g: [*g[:-1], g[-1] + 1], lambda g: g[:-1], lambda g: [*g, 0]])
def test_an_exact_witness_from_outside_the_group(exact, change):
    forged, witness = exact
    witness["elements"][-1] = change(witness["elements"][-1])
    assert rejected(forged, "a witness uses no element of the group")


def test_an_exact_witness_with_a_negative_weight(exact):
    forged, witness = exact
    witness["weights"][-1] = [[0, -1]]
    assert rejected(forged, "a weight is negative")


def test_an_exact_witness_with_all_weights_zero(exact):
    forged, witness = exact
    witness["weights"] = [[[1, 1], [1 + forged.statement["modulus"] // 2, 1]] for _ in witness["weights"]]
    assert rejected(forged, "every weight is zero")


def test_an_empty_exact_witness(exact):
    forged, witness = exact
    witness |= {"elements": [], "weights": []}
    assert rejected(forged, "every weight is zero")


def test_an_exact_witness_with_a_weight_too_many(exact):
    forged, witness = exact
    witness["weights"].append(ONE)
    assert rejected(forged, "a weight is missing or extra")


def test_an_exact_witness_too_long(exact):
    forged, witness = exact
    length = len(witness["elements"][0]) + 1
    witness |= {"elements": witness["elements"][:1] * length, "weights": [ONE] * length}
    assert rejected(forged, "a witness has more elements than there are coordinates")


# The optimum


def test_the_runner_up_is_a_true_code():
    assert "Z2 x Z6" in as_code(prism()[0]).check()[0]


def test_the_runner_up_as_winner_with_the_winner_left_open(optimum):
    forged, _ = prism()
    assert rejected(optimum(forged), UNSETTLED.replace("…", "(1, [[1, 6], [2, 0]])"))


def test_the_runner_up_as_winner_with_an_integer_witness_for_the_winner(optimum):
    forged, winner = prism()
    forged.witnesses[forged.place(winner)] = [(1, 11), (6, 3)]
    assert rejected(optimum(forged), ROOM.replace("…", "[[1, 6], [2, 0]]"))


def test_the_runner_up_as_winner_with_the_winner_as_a_near_case(optimum):
    forged, winner = prism()
    forged.proof["near"].append({key: winner[key] for key in ("signs", "generators", "witness")})
    assert rejected(optimum(forged), ROOM.replace("…", "[[1, 6], [2, 0]]"))


def test_the_runner_up_as_winner_with_the_winner_as_its_tie(optimum):
    forged, winner = prism()
    forged.proof["ties"].append({key: winner[key] for key in ("signs", "generators", "code", "map")})
    assert rejected(optimum(forged), NO_COPY)


def test_the_runner_up_as_winner_with_the_winner_as_a_second_code(optimum):
    forged, _ = prism()
    forged.proof["codes"].append(Forgery.of("optimum-odd").code)
    assert rejected(optimum(forged), NOT_BOUNDED)


def test_a_false_tie_with_a_code_of_its_own(optimum):
    forged = optimum("odd")
    forged.proof["codes"].append(prism()[0].code)
    assert rejected(forged, NOT_REACHED)


def test_a_second_code_whose_witness_holds_at_its_radii_alone(optimum):
    forged = optimum()
    witness = forged.proof["codes"][1]["witness"]
    witness |= {"elements": witness["elements"][:1], "weights": [ONE]}
    assert rejected(forged, NOT_BOUNDED)


def test_a_false_tie(optimum):
    forged = optimum()
    forged.proof["ties"].append({**forged.candidates[3], "code": 0, "map": [1, 2]})
    forged.witnesses[3] = []
    assert rejected(forged, NO_COPY)


def test_an_omitted_tie_left_open(optimum):
    forged = optimum()
    del forged.proof["codes"][2], forged.proof["ties"][2]
    assert rejected(forged, UNSETTLED.replace("…", "(2, [[2, 10, 0], [2, 0, 10], [4, 0, 0]])"))


def test_an_omitted_tie_as_a_near_case(optimum):
    forged = optimum()
    code, tie = forged.proof["codes"].pop(), forged.proof["ties"].pop()
    forged.proof["near"].append({"signs": 2, "generators": tie["generators"], "witness": code["witness"]})
    assert rejected(forged, ROOM)


def test_an_omitted_tie_whose_integer_witness_gives_the_value_exactly(optimum):
    forged = optimum("line")
    forged.proof["ties"], forged.witnesses = [], [[(1, 1)]]
    assert rejected(forged, ROOM.replace("…", "[[1]]"))


@pytest.mark.parametrize("place", [-1, 3])
def test_a_tie_with_no_code(optimum, place):
    forged = optimum()
    forged.proof["ties"][2]["code"] = place
    assert rejected(forged, "a tie names no listed code")


@pytest.mark.parametrize("isometry", [[2, 1, 3], [1, 2, 2], [1, 2], [1, 2, 3, 4], [0, 1, 2], [1, 2, 4], [1, -2, 2], []])
def test_a_tie_whose_map_is_no_isometry(optimum, isometry):
    forged = optimum()
    forged.proof["ties"][2]["map"] = isometry
    assert rejected(forged, "a tie's map is no isometry")


def test_a_tie_with_a_code_of_another_split(optimum):
    forged = optimum()
    forged.proof["ties"][2]["code"] = 0
    assert rejected(forged, "a tie's map is no isometry")


@pytest.mark.parametrize(("isometry", "fits"), [([-1, -2], True), ([-1, 2], False), ([1, -2], False), ([2, 1], False)])
def test_a_tie_must_be_carried_onto_its_code(optimum, isometry, fits):
    forged = optimum()
    forged.proof["ties"][0]["map"] = isometry
    assert forged.check() if fits else rejected(forged, NO_COPY)


@pytest.mark.parametrize("kind", ["ties", "near"])
def test_a_repeated_case(optimum, kind):
    forged = optimum("odd")
    forged.proof[kind] *= 2
    assert rejected(forged, "an exact case is repeated")


def test_a_case_that_no_candidate_needs():
    forged = Forgery.of("optimum-stored")
    forged.proof["ties"].append({"signs": 0, "generators": [[3, 4]], "code": 0, "map": [1, 2]})
    assert rejected(forged, "an exact case belongs to no open candidate")
    forged.statement["witnesses"] = "streamed"
    assert forged.check()


def test_an_optimum_that_is_only_enclosed(optimum):
    forged = optimum("rational")
    forged.proof["value"] = {"low": [[0, 3 * 10**80 - 1]], "high": [[0, 3 * 10**80]], "scale": [[0, 2 * 10**80]]}
    forged.restate()
    forged.statement["exact"] = False
    assert rejected(forged, "the distance of an optimum must be exact")


def test_an_optimum_with_another_modulus(optimum):
    forged = optimum("line")
    forged.proof["value"] = {"low": [[0, 4]], "high": [[0, 4]], "scale": ONE}
    forged.code.update(generators=[[2]], squared_radii=[ONE], witness={"elements": [[2]], "weights": [ONE]})
    forged.statement |= {"modulus": 4, "generators": [[2]]}
    assert rejected(forged, "the modulus of an optimum must be its number of points")


@pytest.mark.parametrize(
    ("name", "family"), [("stored", "rotation"), ("stored", "cyclic"), ("layers", "cyclic"), ("odd", "rotation")]
)
def test_a_code_from_outside_the_family(optimum, name, family):
    forged = optimum(name)
    forged.statement["family"] = family
    assert rejected(forged, f"a code is not of the family {family}")


@pytest.mark.parametrize(("name", "reason"), [("rotation", MISSING), ("cyclic", ROOM)])
def test_a_narrow_proof_relabelled_all(name, reason):
    forged = Forgery.of(f"optimum-{name}")
    forged.statement["family"] = "all"
    assert rejected(forged, reason)


@pytest.mark.parametrize("name", ["rotation", "cyclic"])
def test_a_narrow_proof_relabelled_all_with_the_new_candidates_open(optimum, name):
    forged = optimum(name)
    known = dict(zip(map(str, forged.candidates), forged.witnesses, strict=True))
    forged.statement["family"] = "all"
    forged.witnesses = [known.get(str(candidate), []) for candidate in forged.candidates]
    assert rejected(forged, UNSETTLED)


@pytest.mark.parametrize(("signs", "reason"), [(1, ROOM), (3, MISSING)])
def test_a_split_left_out(signs, reason):
    forged = Forgery.of("optimum-layers")
    forged.witnesses = [w for w, c in zip(forged.witnesses, forged.candidates, strict=True) if c["signs"] != signs]
    forged.witnesses *= 9 if signs == 1 else 1
    assert rejected(forged, reason)


def test_a_split_left_open(optimum):
    forged = optimum("rational")
    forged.witnesses = [[] if c["signs"] else w for w, c in zip(forged.witnesses, forged.candidates, strict=True)]
    assert rejected(forged, UNSETTLED.replace("…", "(2, …)"))


def test_the_last_witness_missing():
    forged = Forgery.of("optimum-stored")
    del forged.witnesses[-1]
    assert rejected(forged, MISSING)


@pytest.mark.parametrize("packet_size", [1, 1000])
@pytest.mark.parametrize("extra", [[], [(1, 1)]])
def test_an_extra_witness(extra, packet_size):
    forged = Forgery.of("optimum-stored")
    forged.witnesses.append(extra)
    with pytest.raises(ProofError, match=f"^{EXTRA}$"):
        check_text(forged.text(packet_size))


@pytest.mark.parametrize("name", ["optimum-streamed", "code-best"])
def test_witnesses_where_none_belong(name):
    parts, packets = Forgery.of(name), Forgery.of("optimum-stored").text().splitlines(keepends=True)[2:]
    with pytest.raises(ProofError, match=f"^{EXTRA}$"):
        check_text(b"".join(parts.text().splitlines(keepends=True)[:2] + packets), parts.remake)


def test_witnesses_out_of_order(optimum):
    forged = optimum()
    forged.witnesses[:8] = forged.witnesses[7::-1]
    assert rejected(forged, ROOM)


@pytest.mark.parametrize(
    ("witness", "reason"),
    [
        ([(0, 1)], "a witness uses the identity, or no element of the group"),
        ([(20, 1)], "a witness uses the identity, or no element of the group"),
        ([(2**32 - 1, 1)], "a witness uses the identity, or no element of the group"),
        ([(1, 0)], "a weight is not between 1 and 65535"),
        ([(1, 0), (2, 0)], "a weight is not between 1 and 65535"),
        ([(1, 1)] * 3, "a witness has more elements than there are coordinates"),
        ([(10, 65535), (10, 65535)], ROOM.replace("…", "[[1, 0]]")),
    ],
)
def test_a_bad_integer_witness(optimum, witness, reason):
    forged = optimum()
    forged.witnesses[0] = witness
    assert rejected(forged, reason)


@pytest.mark.parametrize(
    "spoil", [{"complete": False}, {"problem": Problem(20, 4, "rotation")}, {"problem": Problem(21, 4, "all")}]
)
def test_a_streamed_ledger_that_is_not_the_whole_of_this_problem(spoil):
    parts = Forgery.of("optimum-streamed")
    with pytest.raises(ProofError, match=r"^not every candidate was checked$"):
        check_text(parts.text(), lambda problem: replace(parts.remake(problem), **spoil))


def test_streamed_witnesses_are_never_taken_on_trust():
    with pytest.raises(InputError, match=r"^the witnesses are not stored, and there is no prover to make them again$"):
        check_text(Forgery.of("optimum-streamed").text())


@pytest.mark.parametrize(("witness", "reason"), [([], UNSETTLED), ([(1, 1)], ROOM)])
def test_a_failing_proof_is_not_read_to_its_end(witness, reason):
    forged = polygon(20, 4)
    forged.witnesses = [witness] * 14
    assert len(candidates(20, 4, "all")) > 14
    assert rejected(forged, reason)


@pytest.mark.parametrize(("points", "dim"), [(185362, 6), (185362, 7), (5904, 8), (16, 128)])
def test_more_candidates_than_can_be_stored(points, dim):
    reason = "there are over 2^32 candidates, too many for stored witnesses"
    assert rejected(polygon(points, dim), reason, BudgetError)


@pytest.mark.parametrize(("points", "dim"), [(185361, 6), (5903, 8), (2**31, 5), (2**31, 2)])
def test_as_many_candidates_as_can_be_stored(points, dim):
    forged = polygon(points, dim)
    forged.witnesses = []
    assert rejected(forged, MISSING)
