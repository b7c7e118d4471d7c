from pathlib import Path

import click

from impactport import apollo
from impactport.apollo.program import PROGRAM
from impactport.cli.options import run_options
from impactport.cli.printing import print_run


@click.command()
@click.argument("case_file", metavar="CASE.toml")
@run_options
def command(
    case_file: str,
    output_format: str,
    plot: Path | None,
    apply: tuple[str, ...],
    corrected: bool,
    encoding: str | None,
) -> None:
    """Meteoroid reliability of a wall, or the thickness that meets a target, as for Apollo.

    A case with a thickness is analysed. One with a target_probability or a
    target_reliability is designed. --plot draws the design charts with the case on them.

    \b
        impactport example apollo > apollo.toml
        impactport apollo apollo.toml --plot charts.png
    """
    case = apollo.read_case(case_file, encoding=encoding)
    result = apollo.run(case, apply=apply, corrected=corrected)
    print_run(PROGRAM, case, result, output_format, plot)
