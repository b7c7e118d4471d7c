import click

from impactport.cli.main import COMMAND_NAMES
from impactport.core.examples import example, examples

_NEEDS_NO_INPUT = "verify"


@click.command()
@click.argument("name", required=False)
def command(name: str | None) -> None:
    """List the ready inputs, or print the one called NAME.

    NAME is a file name from the list, or a command's name.

    \b
        impactport example pistre4.toml > pistre4.toml
        impactport pistre4 pistre4.toml
    """
    if name == _NEEDS_NO_INPUT:
        click.echo(f"impactport {name}    # needs no input")
    elif name:
        click.echo(example(name).path.read_bytes(), nl=False)
    else:
        for each in sorted(examples(), key=lambda each: COMMAND_NAMES.index(each.command)):
            click.echo(f"{each.name}: {each.about}\n    impactport {each.usage}")
        click.echo("\nSave one with: impactport example NAME > NAME")
