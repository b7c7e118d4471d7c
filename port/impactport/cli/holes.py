from pathlib import Path

import click

from impactport import holes
from impactport.cli.options import run_options
from impactport.cli.printing import print_run
from impactport.holes.program import PROGRAM


@click.command()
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
    """Hole size, crack length and loss probability, after Williamsen and Schonberg.

    CASE is a TOML file with a shield, an impact, and a ballistic limit or a Whipple wall
    to compute one from. --plot draws hole and crack against particle size.

    \b
        impactport example holes > holes.toml
        impactport holes holes.toml --plot holes.png
    """
    case = holes.read_case(case_file, encoding=encoding)
    result = holes.run(case, apply=apply, corrected=corrected)
    print_run(PROGRAM, case, result, output_format, plot)
