"""The `fisher-market` command."""

import argparse
import io
import sys
from collections.abc import Sequence

from fisher_core.commands import app, export, homework, site, solve, trace
from fisher_core.commands.terminal import nowhere, put, tell
from fisher_core.errors import MarketError
from fisher_core.formats import AmbiguousNumber

COMMANDS = {
    "app": app,
    "solve": solve,
    "trace": trace,
    "export": export,
    "homework": homework,
    "site": site,
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    if sys.stderr is None:
        sys.stderr = nowhere()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        try:
            arguments = _parser().parse_args(argv)
            arguments.run(arguments)
        finally:
            if sys.stdout:
                put(end="", flush=True)
    except MarketError as error:
        advice = " Or give --decimal . or --decimal ," if isinstance(error, AmbiguousNumber) else ""
        tell(f"fisher-market: {error}{advice}")
        return 2
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        pass
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="fisher-market", description="Exact prices of a linear Fisher market, step by step."
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, module in COMMANDS.items():
        about = module.run.__doc__
        command = commands.add_parser(name, help=about, description=about)
        command.set_defaults(run=module.run)
        module.options(command)
    return parser
