"""The public API, one promise a line. A release may add lines to these files, never remove one."""

import dataclasses
import inspect
import json
import shlex
import shutil
from importlib import import_module
from pathlib import Path

import click
import pytest

from impactport import __file__ as package_file
from impactport.cli.main import cli
from impactport.core.examples import examples
from impactport.formats.records import Record

PRIVATE = {"cli", "core", "formats"}
PACKAGES = sorted({path.parent.name for path in Path(package_file).parent.glob("*/__init__.py")})


def promises_of(name, value):
    yield name
    if inspect.isfunction(value):
        for position, parameter in enumerate(inspect.signature(value).parameters.values()):
            place = f" at {position}" if parameter.kind < parameter.VAR_POSITIONAL else ""
            yield f"{name}({parameter.name}{with_default(parameter.default)}){place}"
    elif dataclasses.is_dataclass(value):
        for field in dataclasses.fields(value):
            default = with_default(field.default) if issubclass(value, Record) else ""
            yield from [f"{name}.{field.name}{default}"] * (not field.name.startswith("_"))


def with_default(default):
    if default in (inspect.Parameter.empty, dataclasses.MISSING):
        return ""
    return f"={default!r}" if isinstance(default, str | int | float | None) else "=..."


def as_text(lines):
    return "\n".join(sorted(set(lines))) + "\n"


def test_python(file_regression):
    modules = ["impactport", *(f"impactport.{name}" for name in PACKAGES if name not in PRIVATE)]
    lines = [
        line
        for module in map(import_module, modules)
        for name in module.__all__
        for line in promises_of(f"{module.__name__}.{name}", getattr(module, name))
    ]
    file_regression.check(as_text(lines), encoding="utf-8")


def test_commands(file_regression, impactport):
    lines = []
    for name in cli.list_commands(None):
        assert impactport(name, "--help").stdout.startswith("Usage:")
        for parameter in cli.get_command(None, name).params:
            choices = parameter.type.choices if isinstance(parameter.type, click.Choice) else [""]
            lines += [
                f"{name} {flag} {each}".strip() for flag in parameter.opts for each in choices
            ]
    file_regression.check(as_text(lines))


def key_paths(data, path):
    if isinstance(data, list):
        for item in data:
            yield from key_paths(item, f"{path}[]")
    elif isinstance(data, dict):
        for key, item in data.items():
            # Other keys are data, such as the name of a finding or of a quantity.
            if key.isidentifier():
                yield f"{path}.{key}"
                yield from key_paths(item, f"{path}.{key}")


@pytest.fixture
def among_the_examples(tmp_path, monkeypatch):
    for example in examples():
        shutil.copy(example.path, tmp_path)
    monkeypatch.chdir(tmp_path)


def test_json_keys(file_regression, impactport, among_the_examples):
    """Also shows that each example runs as its usage line says; the manual runs the report's."""
    usages = ["verify holes", *(each.usage for each in examples() if each.command != "report")]
    lines = []
    for command, *arguments in map(shlex.split, usages):
        prints_json = command != "sweep"
        run = impactport(command, *arguments, *["--format", "json"] * prints_json)
        assert run.exit_code == 0, run.output
        lines += key_paths(json.loads(run.stdout), f"{command} ") if prints_json else []
    file_regression.check(as_text(lines))
