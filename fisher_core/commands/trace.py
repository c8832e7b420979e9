"""`fisher-market trace`."""

import argparse

from fisher_core.algorithms import steps
from fisher_core.commands.reading import market_of, run_options
from fisher_core.commands.terminal import put
from fisher_core.equilibrium import equilibrium_at
from fisher_core.views.results import event_json


def options(command: argparse.ArgumentParser) -> None:
    run_options(command)


def run(arguments: argparse.Namespace) -> None:
    """Print every event, one JSON object a line."""
    market = market_of(arguments)
    for step, event in enumerate(steps(market, arguments.algorithm)):
        if event.kind == "finished":
            equilibrium_at(market, event.state)
        put(event_json(market, step, event))
