import json
import os
import shlex
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from impactport.core.examples import example

OURS = f"{shlex.quote(sys.executable)} -m impactport"


@pytest.mark.parametrize("program", ["pistre3", "pistre4", "noname"])
def test_our_own_command_passes(impactport, program):
    run = impactport(
        "regress",
        program,
        "--candidate",
        f"{OURS} {program}",
        "--cases",
        1,
        "--timeout",
        200,
        "--jobs",
        1,
    )
    assert run.exit_code == 0, run.output
    assert "PASSED: 2 decks (2 agree" in run.stdout


def test_the_command_that_repeats_a_difference_does(impactport):
    Path("it's $here.txt").write_text("  FINAL FAILURE STRAIN = 3700.\n")
    options = ["--only", "final failure *", "--save-in", "a b", "--cases", 0, "--format", "json"]
    run = impactport("regress", "pistre3", "--candidate", 'cat  "it\'s \\$here.txt"', *options)
    assert run.exit_code == 1
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    again = subprocess.run(
        json.loads(run.stdout)["counterexample"]["repeat"],
        shell=True,
        capture_output=True,
        text=True,
        env=os.environ | {"PATH": path},
    )
    assert again.returncode == 1
    assert "final failure strain is 3700.; the baseline gives 3681." in again.stdout


def test_a_function_is_found_in_the_current_folder(impactport, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    Path("my_holes.py").write_text("from impactport.holes import run\nprint('imported')\n")
    for spelt in ("my_holes:run", "my_holes.py:run"):
        run = impactport(
            "regress", "holes", "--candidate", spelt, "--cases", 2, "--jobs", 1, "--format", "csv"
        )
        assert (run.exit_code, run.stdout.count(",agrees,")) == (0, 3)
        assert run.stdout.startswith("deck,status")


def test_the_report(impactport, in_process, file_regression):
    run = impactport("regress", "pistre3", "--candidate", "uncapped3", "--cases", 12, "--jobs", 1)
    assert run.exit_code == 1
    file_regression.check(run.stdout)


def test_junit_xml_is_well_formed_whatever_the_candidate_says(impactport):
    command = r"printf '<&\001\033[31m error: bad' >&2; exit 1"
    impactport(
        "regress",
        "pistre3",
        "--candidate",
        command,
        "--cases",
        1,
        "--junit",
        "out.xml",
        "--no-shrink",
    )
    suite = ElementTree.parse("out.xml").getroot()[0]
    assert (suite.get("tests"), suite.get("failures")) == ("2", "2")
    assert suite[0][0].get("message").startswith("crash: exit status 1: <&")
    assert "To repeat" in suite[0][0].text


def test_recording_and_replaying(impactport, in_process):
    run = impactport("regress", "noname", "--record", "port.json", "--cases", 1, "--jobs", 1)
    assert run.stdout == "Recorded the results of 2 decks in port.json\n"
    replay = impactport(
        "regress",
        "noname",
        "--candidate",
        "noname",
        "--recorded",
        "port.json",
        "--branches",
        "--jobs",
        1,
    )
    assert replay.exit_code == 0
    assert "our port, as recorded in port.json" in replay.stdout


@pytest.mark.parametrize(
    "options", [[], ["--candidate", "cat", "--record", "x.json"], ["--candidate", "./absent"]]
)
def test_bad_usage(impactport, options):
    assert impactport("regress", "pistre3", *options).exit_code == 2


def test_the_shipped_example_passes(impactport, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    start = example("regress")
    Path(start.name).write_bytes(start.path.read_bytes())
    assert impactport(*start.usage.split(), "--cases", 5).exit_code == 0
