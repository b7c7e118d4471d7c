from pathlib import Path

import click

from impactport.cli.options import OUTPUT_FILE, encoding_option, originals_option
from impactport.cli.printing import progress_bar
from impactport.report import write_report


@click.command()
@click.option("-o", "--output", type=OUTPUT_FILE, required=True, help="The HTML file to write.")
@click.option(
    "--input",
    "inputs",
    type=(str, str),
    metavar="PROGRAM FILE",
    multiple=True,
    help="Add a run and an audit of your own case. Repeatable.",
)
@originals_option
@encoding_option
def command(
    output: Path, inputs: tuple[tuple[str, str], ...], originals: Path | None, encoding: str | None
) -> None:
    """Write the verification report as one offline HTML page.

    Everything in it is computed now. Exits 1, after writing it, if a check in it failed.

    \b
        impactport report -o report.html
        impactport report -o review.html --input pistre4 wing.toml --input mtopka craft.toml
    """
    with progress_bar("report") as progress:
        passed = write_report(
            output, inputs, originals=originals, encoding=encoding, progress=progress
        )
    click.echo(f"Wrote {output}: {'every check passed' if passed else 'a check FAILED'}.")
    if not passed:
        raise SystemExit(1)
