"""A verdict is about the claim that the author made, and needs every plausible meaning to agree."""

import json
import shlex

import pytest

import exactcg

BEST = "M&d // 48&0.666 // 64&0.580"
CYCLIC = "M&d // 48&0.639 // 64&0.563"
TOO_LARGE = "M&d // 48&0.666 // 64&0.590"
COUNTS = "d&M // 0.7&40 // 0.5&{}"


def floated(caption, rows, note=""):
    body = "\\\\\n".join(rows.split(" // "))
    return (
        f"\\begin{{table}}\\caption{{{caption}}}\\begin{{tabular}}{{c}}\n{body}\n\\end{{tabular}}{note}\\end{{table}}"
    )


@pytest.fixture
def audit(table, tmp_path_factory):
    stored = tmp_path_factory.getbasetemp() / "meaning-certificates"

    def audit(caption, rows, note="", **options):
        path = table(floated(caption + " in $R^4$" * ("R^" not in caption + rows), rows, note), name="t.tex")
        return exactcg.audit(path, certificates=stored, **options)

    return audit


def verdicts(audit, caption, *tables):
    return " ".join(audit(caption, rows).verdict for rows in tables)


@pytest.mark.parametrize(
    ("captions", "expected"),
    [
        (
            [
                "Optimal commutative group codes",
                "Largest minimum distance of abelian codes",
                r"C\'odigos de grupo comutativo \'otimos",
                "Códigos de grupo conmutativo óptimos",
                "Codes de groupe commutatif optimaux",
                "Optimale abelsche Gruppencodes",
            ],
            "certified refuted refuted",
        ),
        (
            [
                "Optimal cyclic group codes",
                "Códigos cíclicos ótimos",
                "Codes cycliques optimaux",
                "Optimal $Z_M$-codes",
            ],
            "refuted certified refuted",
        ),
        (
            ["Best known group codes", "Melhores códigos de grupo conhecidos", "Group codes, heuristically found"],
            "certified certified refuted",
        ),
        (
            [
                "Optimal codes",
                "Commutative group codes",
                "Wonderful commutative codes",
                "Commutative codes close to optimal",
                "Abelian codes; optimal ones are in bold",
                "Largest distance attained by abelian codes",
                "Best known abelian codes, all of them splendiferous",
            ],
            "certified undecided refuted",
        ),
        (
            ["Optimal codes engendered by a lone matrix", "Optimal codes (cyclic ones in bold)", "Codici ottimali"],
            "undecided undecided refuted",
        ),
    ],
)
def test_what_a_caption_claims(audit, captions, expected):
    assert {caption: verdicts(audit, caption, BEST, CYCLIC, TOO_LARGE) for caption in captions} == dict.fromkeys(
        captions, expected
    )


def test_an_unknown_word_in_a_note_unsettles_the_caption(audit):
    assert audit("Optimal abelian codes", CYCLIC, "Values are truncated.").verdict == "refuted"
    assert audit("Optimal abelian codes", CYCLIC, "Some are merely wonderful.").verdict == "undecided"


def test_a_row_that_is_not_cyclic_rules_that_family_out(audit):
    assert audit("Wonderful optimal codes", "M&d&group // 48&0.666&Z2xZ24").verdict == "certified"


@pytest.mark.parametrize(
    ("caption", "expected"),
    [
        ("Largest commutative group codes with minimum distance at least $d$", "certified refuted refuted"),
        ("Número máximo de pontos de códigos de grupo comutativo", "certified refuted refuted"),
        ("Commutative group codes", "certified undecided refuted"),
        ("Best known commutative group codes", "certified certified refuted"),
    ],
)
def test_a_round_distance_is_the_question_and_is_not_reached_by_rounding(audit, caption, expected):
    assert verdicts(audit, caption, *map(COUNTS.format, (86, 75, 100))) == expected


def test_examples_claim_what_their_generators_give(audit):
    rows = "M&generator&d // 48&(1,18)&{}"
    assert verdicts(audit, "Examples of codes", *map(rows.format, ("0.639", "0.629", "0.649"))) == (
        "certified undecided refuted"
    )


@pytest.mark.parametrize(
    ("rows", "flags"),
    [
        ("M&d // 20&0.921 // 100&0.219", "--column d=squared_distance"),
        ("M&d // 20&57.36 // 100&27.07", "--column d=angle_degrees"),
        ("M&Angle // 32&22.50", "--column Angle=half_angle_degrees"),
        ("M&d&gen // 100&0.468&(0 4) (1 2)", "--modulus exponent"),
        ("M&d&group&gen // 100&0.468&Z5xZ20&(0 1) (1 2)", "--modulus factors"),
        ("M&r1&r2 // 100&0.573&0.426", "--column r1=squared_radii --column r2=squared_radii"),
    ],
)
def test_a_table_that_holds_under_another_meaning_is_not_refuted(run, table, rows, flags):
    path = table(floated("Optimal abelian codes in $R^4$", rows), name="t.tex")
    code, found, _ = run("audit", path, "--json")
    (other,) = (each for each in found["rows"][0]["meanings"] if each["verdict"] == "certified")
    assert (code, other["advice"]) == (3, flags)
    for each in found["rows"][0]["meanings"]:
        assert run("audit", path, *shlex.split(each["advice"]), "--json")[1]["verdict"] == each["verdict"]


def test_one_row_that_fits_another_meaning_saves_nothing(audit):
    assert audit("Optimal abelian codes", "M&d // 20&0.959 // 100&0.219").verdict == "refuted"


def test_what_read_prints_of_halves_reads_back(run, table):
    out = run("read", table("n,M,r", "4,20,0.479"), "--column", "r=half_distance")[1]
    assert (run("audit", table(out))[0], run("audit", table(out.replace("0.479", "0.481")))[0]) == (0, 1)


@pytest.mark.parametrize(
    "caption", ["Best known spherical codes", "Best known codes", "Codes from Hopf foliations", "Zork's codes"]
)
def test_codes_that_need_not_be_group_codes_are_not_refuted(audit, caption):
    rows = "M&d // 8&1.414 // 24&1.000"
    assert (audit(caption, rows).verdict, audit(caption, rows, family="all").verdict) == ("undecided", "refuted")


def test_rows_that_are_the_optima_show_that_they_are(audit):
    assert audit("Spherical codes", "M&d // 20&0.959 // 24&1.000").verdict == "refuted"


def test_equal_radii_are_part_of_the_claim(audit):
    rows = "M&gen&d // 20&(1,8)&{}"
    assert verdicts(audit, "Heuristic codes with equal radii", rows.format("0.959"), rows.format("0.874")) == (
        "refuted undecided"
    )


@pytest.mark.parametrize(
    ("rows", "true", "false"),
    [
        ("M&d&Initial vector // 20&0.959&({}, 0, 0.734, 0)", "0.678", "0.688"),
        ("M&d&$x_0$ // 20&0.959&$(0, {}, 0, 0.734)^T$", "0.678", "0.688"),
        ("M&d&Vetor inicial // 20&0,959&({}; 0,734)", "0,678", "0,688"),
        ("n&M&Initial vector // 3&8&({}, 0, 0.511)", "0.859", "0.869"),
        ("M&$(k_1,k_2)$&d // 20&(1,{})&0.959", "8", "3"),
        ("M&$k_1$&$k_2$&d // 20&1&{}&0.959 // 10&1&3&1.224", "8", "3"),
        ("M&$\\Gamma$&d // 20&$Z_{{20}}$&0.959 // 100&$Z_{{{}}}$&0.468", "5}\\times Z_{20", "10}\\times Z_{10"),
        ("M&gen&d&Optimal? // 20&(1,8)&0.959&yes // 48&(1,18)&0.639&{}", "no", "yes"),
        ("M&d&Cyclic? // 20&0.959&yes // 100&0.468&{}", "no", "yes"),
        ("M&Cyclic&Commutative // 48&{}&0.666", "0.639", "0.666"),
        ("M&$d_{{cyc}}$&$d$ // 48&{}&0.666", "0.639", "0.666"),
        ("M&$d$ ($R^4$)&$d$ ($R^6$) // 20&0.959&{}", "1.240", "1.250"),
        ("d&$R^4$&$R^2$ // 0.7&40&{}", "8", "9"),
        ("d&Cyclic&Abelian // 0.7&{}&40", "40", "41"),
        ("d&M&group&M&group // 0.7&40&Z40&{0}&Z{0}", "40", "41"),
        ("Target distance&M&Actual distance // 0.7&40&{}", "0.714", "0.724"),
        ("M&d // $^*$20&$^a${}", "0.959", "0.969"),
        ("Nombre de points&Carré de la distance // 20&{}", "0,921", "0,931"),
        ("Anzahl der Punkte&Minimalabstand // 20&{}", "0,959", "0,969"),
        ("M&$\\rho$ // 10&1.224 // 20&{}", "0.959", "0.969"),
    ],
)
def test_what_the_field_prints(audit, rows, true, false):
    caption = "Optimal abelian codes" + " in $R^3$" * rows.startswith("n&")
    assert verdicts(audit, caption, rows.format(true), rows.format(false)) == "certified refuted"


def test_a_generator_that_the_caption_begins_with_1(audit):
    rows = "M&k&d // 10&3&1.224 // 20&{}&0.959"
    assert verdicts(audit, "Optimal codes generated by $(1,k)$", rows.format(8), rows.format(3)) == "certified refuted"


@pytest.mark.parametrize(
    "rows",
    [
        "M&gen&d&Optimal? // 20&(1,8)&0.959&no",
        "M&gen&Initial vector // 20&(1,8)&(0.5, 0.459, 0.5, 0.538)",
        "M&d&$\\xi$ // 20&0.959&0.123",
        "M&d&Twist // 20&0.959&(1,8)",
        "M&d&Partner // 20&0.959&$Z_{20}$",
        "M&d&Tight? // 20&0.959&yes",
        "M&d&Best known // 24&0.910&1.000",
    ],
)
def test_what_could_be_a_claim_and_is_not_checked_leaves_the_audit_undecided(audit, rows):
    assert audit("Optimal abelian codes", rows).verdict == "undecided"


@pytest.mark.parametrize(
    "name", ["Time (s)", "Rate (bits/dim)", "Gain (dB)", "Tempo", "$d$/bound", "TLSC", "PSK", "Referência"]
)
def test_a_column_that_is_no_claim_is_only_listed(audit, name):
    found = audit("Optimal abelian codes", f"M&d&{name} // 20&0.959&1.25")
    assert (found.verdict, len(found.inputs[0].unchecked)) == ("certified", 1)


@pytest.mark.parametrize(
    ("caption", "rows", "verdict"),
    [
        ("Коды", "Размер&Зазор // 20&1.340", "undecided"),
        ("More codes", "Many&Wide // 20&57.36", "undecided"),
        ("Running times", "M&Ours // 20&1.34", "certified"),
    ],
)
def test_an_unread_table_blocks_if_it_may_be_about_codes(table, caption, rows, verdict):
    path = table(floated("Optimal codes in $R^4$", "M&d // 20&0.959"), floated(caption, rows), name="t.tex")
    assert exactcg.audit(path).verdict == verdict


def test_a_table_with_no_words_keeps_the_plain_defaults(run, table):
    assert run("audit", table("n,M,d,xi", "4,48,0.666,0.123"))[0] == 0
    assert run("audit", table("n,M,d", "4,48,0.639"))[0] == 1


@pytest.mark.parametrize(
    ("name", "figures", "verdict"),
    [
        ("Upper bound", ("1.475", "0.477"), "certified"),
        ("Upper bound", ("1.414", "0.600"), "certified"),
        ("Upper bound", ("1.474", "0.600"), "undecided"),
        ("Bound [3]", ("1.414", "0.600"), "undecided"),
        ("Upper bound", ("1.474", "0.460"), "refuted"),
    ],
)
def test_a_valid_bound_is_never_refuted(audit, name, figures, verdict):
    assert audit("Optimal codes", "M&d&{} // 10&1.224&{} // 100&0.468&{}".format(name, *figures)).verdict == verdict


@pytest.mark.parametrize(("bound", "verdict"), [("45", "certified"), ("38", "refuted")])
def test_a_bound_beside_a_count_bounds_the_count(audit, bound, verdict):
    assert audit("Largest abelian codes", f"d&M&Upper bound // 0.7&40&{bound}").verdict == verdict


def test_the_plain_form_states_the_formula(run, table):
    assert run("audit", table("dim,points,distance,bound", "4,100,0.468,0.600"))[0] == 1


@pytest.mark.parametrize(
    ("figure", "code", "after"),
    [("0.4680291634708824", 3, 0), (f"{0.4680291634708824:.18e}", 3, 0), ("0.4680291734708813", 1, 1)],
)
def test_a_double_that_is_wrong_in_its_last_digits(run, table, figure, code, after):
    first, out, _ = run("audit", path := table("n,M,d", f"4,100,{figure}"))
    assert (first, "--places 12" in out, run("audit", path, "--places", 12)[0]) == (code, code == 3, after)


def test_more_digits_than_a_double_has_are_all_claimed(run, table):
    assert run("audit", table("n,M,d", "4,100,0.46802916347088128478093509059"))[0] == 0
    assert run("audit", table("n,M,d", "4,100,0.46802916347088128478093509159"))[0] == 1


@pytest.mark.parametrize(("figure", "code"), [("1.4142135", 0), ("1.41429", 0), ("1.41412", 0), ("1.41432", 1)])
def test_a_figure_holds_to_n_places_within_one_unit_either_way(run, table, figure, code):
    assert run("audit", table("n,M,d", f"4,8,{figure}"), "--places", 4)[0] == code


@pytest.mark.parametrize(("count", "said"), [(150, True), (1500, False)])
def test_a_count_that_layers_reach_is_said_to_be_reached(run, table, count, said):
    code, out, _ = run("audit", table("n,M,d,claim", f"4,{count},0.5,largest"))
    assert (code, "exactcg layers --distance 0.5 -n 4" in out) == (1, said)


def test_rival_columns_are_offered_one_at_a_time(run, table):
    path = table(floated("Distances in $R^4$", "M&Alpha&Beta // 24&0.910&1.000"), name="t.tex")
    code, out, _ = run("audit", path)
    offers = [shlex.split(offer.partition("give ")[2].rstrip(".")) for offer in out.splitlines()[-2].split("; or ")]
    assert (code, [[flag for flag in offer if "=" in flag] for offer in offers]) == (
        3,
        [["Alpha=distance", "Beta=ignore"], ["Beta=distance", "Alpha=ignore"]],
    )
    assert run("audit", path, *offers[0])[0] == 0


@pytest.mark.parametrize("ending", ["html", "md", "tex", "json", "xml"])
def test_every_output_says_what_was_assumed(run, table, tmp_path, ending):
    path = table(floated("Commutative codes in $R^4$", BEST), name="t.tex")
    _, out, _ = run("audit", path, "--report", report := tmp_path / f"report.{ending}")
    said = "claim optimum or achieved (assumed), family all (stated"
    assert said in out.splitlines()[-1]
    assert said in report.read_text().replace("\\", "")
    if ending == "json":
        meaning = json.loads(report.read_text())["inputs"][0]["tables"][0]["meaning"]
        assert meaning["claim"] == {"values": ["optimum", "achieved"], "assumed": True, "source": None}
