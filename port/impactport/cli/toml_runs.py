"""The run command of a program that needs no options of its own."""

from pathlib import Path
from typing import Any

import click

from impactport.cli.options import run_options
from impactport.cli.printing import print_run
from impactport.core.program import Program


def run_command(program: Program[Any, Any], help_text: str) -> click.Command:
    @click.command(help=help_text)
    @click.argument("case_file", metavar="CASE")
    @run_options
    def command(
        case_file: str,
        output_format: str,
        plot: Path | None,
        apply: tuple[str, ...],
        corrected: bool,
        encoding: str | None,
    ) -> None:
        case = program.load(case_file, encoding)
        result = program.run(case, apply=apply, corrected=corrected)
        print_run(program, case, result, output_format, plot)

    return command
