from pathlib import Path
from typing import Any

import click

from impactport.cli.options import OUTPUT_FILE, format_option, worker_options
from impactport.cli.printing import print_formatted, progress_bar
from impactport.formats.files import write_text
from impactport.regress import output, record_baseline, regress

_INPUT_FILE = click.Path(dir_okay=False, path_type=Path)


@click.command()
@click.argument("program")
@click.option("--candidate", metavar="CMD", help="The rewrite: a command, or module:function.")
@click.option("--baseline", metavar="CMD", help="What is taken to be right. Default: our port.")
@click.option("--cases", type=int, help="How many decks to generate. Default: set by the program.")
@click.option("--seed", type=int, default=0, show_default=True, help="Chooses the decks.")
@click.option(
    "--input",
    "inputs",
    type=_INPUT_FILE,
    multiple=True,
    help="Run this deck alone, or before the others if --cases is given. Repeatable.",
)
@click.option("--record", type=OUTPUT_FILE, help="Save the baseline's results in this file.")
@click.option("--recorded", type=_INPUT_FILE, help="Compare with a file saved by --record.")
@click.option("--only", metavar="LABEL", multiple=True, help="Compare just these; * is wild.")
@click.option("--ignore", metavar="LABEL", multiple=True, help="Leave these out; * is wild.")
@click.option(
    "--tolerance",
    type=float,
    help="Relative. Default: 1e-6 for a function, else the printed digits.",
)
@click.option("--timeout", type=float, metavar="SECONDS", help="For one run. Default: 10 or 60.")
@click.option("--fail-fast", is_flag=True, help="Stop at the first deck that differs.")
@click.option("--shrink/--no-shrink", default=True, help="Simplify the first deck that differs.")
@click.option(
    "--save-in",
    type=click.Path(file_okay=False, path_type=Path),
    default=Path(),
    help="The folder for that deck. Default: the current one.",
)
@click.option("--junit", type=OUTPUT_FILE, help="Also write JUnit XML, a test a deck.")
@click.option("--branches", "every_branch", is_flag=True, help="List every branch and its decks.")
@worker_options
@format_option
def command(
    program: str,
    candidate: str | None,
    baseline: str | None,
    cases: int | None,
    seed: int,
    inputs: tuple[Path, ...],
    record: Path | None,
    recorded: Path | None,
    only: tuple[str, ...],
    ignore: tuple[str, ...],
    tolerance: float | None,
    timeout: float | None,
    fail_fast: bool,
    shrink: bool,
    save_in: Path,
    junit: Path | None,
    every_branch: bool,
    jobs: int | None,
    scheduler: str | None,
    output_format: str,
) -> None:
    """Test whether a rewrite of PROGRAM still behaves like the original.

    A command (pistre3, pistre4 or noname) reads a deck on its standard input and prints the
    legacy layout. A Python function (any program) takes a case and returns a dict of results.
    Both get the published inputs, and generated ones that reach every branch.
    Exits 1 on a difference, with a simple deck that shows it.

    \b
        impactport regress pistre3 --candidate ./pistre3-new
        impactport regress pistre3 --baseline ./pistre3-old --record old.json
        impactport regress pistre3 --candidate ./pistre3-new --recorded old.json
        impactport regress apollo --candidate my_apollo:run
    """
    if bool(record) == (candidate is not None) or (record and recorded):
        raise click.UsageError("Give either --candidate, or --record to save a baseline.")
    with progress_bar("decks") as progress:
        shared: dict[str, Any] = {
            "cases": cases,
            "seed": seed,
            "inputs": inputs,
            "timeout_s": timeout,
            "jobs": jobs,
            "scheduler": scheduler,
            "progress": progress,
        }
        if record:
            count = record_baseline(program, record, baseline, **shared)
        else:
            regression = regress(
                program,
                candidate or "",
                baseline,
                recorded=recorded,
                only=only,
                ignore=ignore,
                tolerance=tolerance,
                fail_fast=fail_fast,
                simplify=shrink,
                save_in=save_in,
                **shared,
            )
    if record:
        click.echo(f"Recorded the results of {count} decks in {record}")
        return
    print_formatted(
        output_format,
        json=lambda: output.as_json(regression),
        tables=lambda: output.tables(regression, every_branch),
        csv=lambda: output.trial_table(regression),
    )
    if junit:
        write_text(junit, output.junit_xml(regression))
    if not regression.passed:
        raise SystemExit(1)
