"""What every program promises to the jobs."""

import json
import re

import pytest

from impactport import InputError, registry
from impactport.core.findings import AS_PUBLISHED
from impactport.formats.render import render_json

pytestmark = pytest.mark.parametrize("name", registry.PROGRAM_NAMES)


def test_findings_have_distinct_readable_ids(name):
    findings = registry.program(name).findings()
    ids = [finding.id for finding in findings]
    assert len(set(ids)) == len(ids)
    for finding in findings:
        assert re.fullmatch(rf"{registry.system(name).name}\.[a-z0-9]+(-[a-z0-9]+)*", finding.id)
        assert finding.place
        assert finding.summary.endswith(".")


def test_a_batch_gives_what_single_runs_give(name):
    program = registry.program(name)
    cases = program.cases(4, seed=1)
    singly = [program.summary(program.compute(case)) for case in cases]
    for batched, single in zip(program.summaries(cases, AS_PUBLISHED), singly, strict=True):
        numbers = {key: value for key, value in single.items() if isinstance(value, float)}
        near = {key: pytest.approx(value, rel=1e-12, abs=0) for key, value in numbers.items()}
        assert batched == single | near


def test_generated_cases_follow_their_seed(name):
    program = registry.program(name)
    assert program.cases(20, seed=1) == program.cases(20, seed=1) != program.cases(20, seed=2)


def test_the_published_case_prints_as_json(name):
    program = registry.program(name)
    case = program.published_case()
    assert json.loads(render_json(program.json(case, program.run(case, corrected=True))))


def test_an_unknown_engine_or_a_foreign_case_is_refused(name):
    program = registry.program(name)
    with pytest.raises(InputError, match="unknown engine"):
        program.run(program.published_case(), engine="steam")
    with pytest.raises(InputError, match="or a path"):
        program.load(3.5)
