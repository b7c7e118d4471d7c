from impactport.cli.pistre_runs import run_command
from impactport.pistre.program import PISTRE4

command = run_command(
    PISTRE4,
    """Reliability of a stiffened composite panel under an impact threat.

    DECK is a deck for the original program, or a TOML case. Without it, the
    answers are read from a pipe or asked for one by one. --plot draws reliability
    against strain. --originals compiles and runs your own copy of the listing.

    \b
        impactport example pistre4.toml > skin.toml
        impactport pistre4 skin.toml --plot reliability.png
    """,
)
