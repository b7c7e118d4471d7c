import click

from impactport.audit import audit, output
from impactport.cli.options import encoding_option, format_option
from impactport.cli.printing import print_formatted


@click.command()
@click.argument("program")
@click.argument("case", metavar="[INPUT]", required=False)
@format_option
@encoding_option
def command(program: str, case: str | None, output_format: str, encoding: str | None) -> None:
    """Show which known defects and differences affect a case, worst first.

    PROGRAM is pistre3, pistre4, noname, mtopka, apollo or holes. INPUT is any file that
    the program reads; without it, the report's own example is audited.

    \b
        impactport audit pistre4
        impactport audit mtopka craft.toml --format json
    """
    audited = audit(program, case, encoding=encoding)
    print_formatted(
        output_format,
        json=lambda: output.as_json(audited),
        tables=lambda: output.tables(audited),
        text=lambda: output.text(audited),
        csv=lambda: output.flat_table(audited),
    )
