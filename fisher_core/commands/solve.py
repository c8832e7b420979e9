"""`fisher-market solve`."""

import argparse

from fisher_core.commands.reading import market_of, run_options
from fisher_core.commands.terminal import progress_bar, put
from fisher_core.equilibrium import equilibrium_of
from fisher_core.views.results import result_json, result_table


def options(command: argparse.ArgumentParser) -> None:
    run_options(command)
    command.add_argument("--json", action="store_true", help="print JSON in place of a table")


def run(arguments: argparse.Namespace) -> None:
    """Print the equilibrium."""
    market = market_of(arguments)
    with progress_bar() as progress:
        result = equilibrium_of(market, arguments.algorithm, progress)
    put((result_json if arguments.json else result_table)(market, result))
