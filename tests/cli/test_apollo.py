import csv
import json

import pytest

from impactport.core.examples import example, examples

EXAMPLES = [each.name for each in examples() if each.command == "apollo"]
EXPOSURE = "area_m2 = 10\nduration_days = 30\n"
WALL = EXPOSURE + "thickness_cm = 0.3\n"


@pytest.fixture
def apollo(impactport, tmp_path):
    def run(text, *options):
        (tmp_path / "case.toml").write_text(text, encoding="utf-8")
        return impactport("apollo", tmp_path / "case.toml", *options)

    return run


@pytest.mark.parametrize("name", EXAMPLES)
def test_printout(impactport, file_regression, name):
    run = impactport("apollo", example(name).path)
    assert run.exit_code == 0
    file_regression.check(run.stdout + run.stderr, basename=example(name).path.stem)


def test_json_and_csv_hold_the_same_unrounded_result(apollo):
    result = json.loads(apollo(WALL, "--format", "json").stdout)
    rows = apollo(WALL, "--format", "csv").stdout.splitlines()
    assert rows[0] == "result,value,unit"
    assert f"expected penetrations,{result['expected_penetrations']!r}," in rows
    assert result["counts"][0]["exactly"] == result["probability_no_penetration"]


def test_a_limit_for_the_whole_mission_replaces_the_reliability(apollo):
    printed = apollo(WALL + "allowed_penetrations = 2").stdout
    assert "probability of at most 2 penetrations in 30 days" in printed
    assert "reliability" not in printed


def test_an_applied_finding_is_named_and_no_longer_warns(impactport):
    run = impactport("apollo", example("apollo-window").path, "--apply", "apollo.one-window")
    assert "Applied: apollo.one-window" in run.stdout
    assert run.stderr == ""


def test_even_an_extreme_case_with_an_awkward_name_is_plotted(apollo, tmp_path):
    case = "name = '$^^ 50%$'\narea_m2 = 1e-6\nduration_days = 1e-6\nthickness_in = 1e3"
    assert apollo(case, "--plot", tmp_path / "charts.svg").exit_code == 0
    assert "^^ 50%" in (tmp_path / "charts.svg").read_text(encoding="utf-8")


def test_a_sweep_row_is_the_run_of_that_case(apollo, impactport, tmp_path):
    changed = WALL + 'material = "steel"\nenvironment = "apollo-dual"\nspacing_in = 2'
    expected = json.loads(apollo(changed, "--format", "json").stdout)["reliability"]
    base, rows, out = (tmp_path / name for name in ("base.toml", "rows.csv", "out.csv"))
    base.write_text(WALL)
    rows.write_text("material,environment,spacing_in\nSteel,apollo-dual,2\n")
    assert impactport("sweep", "apollo", base, rows, "-o", out).exit_code == 0
    (row,) = csv.DictReader(out.read_text(encoding="utf-8").splitlines())
    assert float(row["reliability"]) == expected


def test_other_spellings_of_a_name_are_understood(apollo):
    spelt = 'material = "Aluminum"\nenvironment = "Whipple 1957"\nequation = "Summers"'
    expected = apollo(WALL + 'environment = "whipple-1957"').stdout
    assert apollo(WALL + spelt).stdout == expected != ""


@pytest.mark.parametrize(
    ("text", "message"),
    [
        *(
            (f"{EXPOSURE}{field} = {value}", f"line 3, {field}: must be")
            for field in ("target_probability", "target_reliability", "confidence")
            for value in (0, 1, 1.5, "nan")
        ),
        (EXPOSURE + "thickness_in = -0.1", "line 3, thickness_in: must be at least"),
        (WALL.replace("10", "-10"), "line 1, area_m2: must be at least"),
        (WALL + "spacing_cm = 0", "line 4, spacing_cm: must be at least"),
        (WALL + "allowed_penetrations = 1.5", "allowed_penetrations: must be a whole number"),
        (WALL + "earth_sheilding = 1", "did you mean 'earth_shielding'?"),
        (WALL + 'material = "lead"', "line 4, material: unknown material 'lead'; expected one of"),
        (WALL + 'environment = "apolo"', "environment: unknown environment 'apolo'; did you mean"),
        (WALL + "environment = []", "line 4, environment: its length must be at least 1"),
        (WALL + 'equation = "whipple"', "line 4, equation: unknown value"),
        (WALL + "confidence = 0.99", "(0.5, 0.9, 0.95, 0.975), not 0.99"),
        (WALL + "area_ft2 = 5", "line 4, area_ft2: cannot be given together with area_m2"),
        (WALL + "target_probability = 0.9", "cannot be given together with thickness_cm"),
        (EXPOSURE, "thickness_cm: is required, or else thickness_in or target_probability or"),
        (WALL + 'core = "honeycomb"', "line 4, core: needs a spacing"),
        (WALL + "window_days = 31", "line 4, window_days: must be at most duration_days, 30"),
        (
            EXPOSURE + "target_reliability = 0.9\nallowed_penetrations = 1",
            "line 3, target_reliability: is for no penetration",
        ),
        (
            WALL + "[[environment]]\nalpha_per_m2_day = 1e-8\nbeta = 1",
            "line 6, environment[1].beta: must be at most -0.3",
        ),
        (
            WALL + "[[environment]]\nalpha_per_m2_day = 1e-8\nmass_range_g = [1, 1e-3]",
            "line 6, environment[1].mass_range_g: the lighter mass must come first",
        ),
    ],
)
def test_bad_input_names_its_field(apollo, text, message):
    run = apollo(text)
    assert (run.exit_code, run.stdout) == (2, "")
    assert message in run.stderr
