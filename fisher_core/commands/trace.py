"""`fisher-market trace`."""

import argparse

from fisher_core.algorithms import steps
from fisher_core.algorithms.handover import Watch
from fisher_core.commands.reading import market_of, run_options
from fisher_core.commands.terminal import put, tell
from fisher_core.equilibrium import equilibrium_at
from fisher_core.views.results import event_json

UNUSUALLY_LONG = (
    "Warning: this run is unusually long, and may not end in any time that you can wait. "
    "--algorithm balanced has a polynomial bound, and fisher-market solve ends on every market."
)


def options(command: argparse.ArgumentParser) -> None:
    run_options(command)


def run(arguments: argparse.Namespace) -> None:
    """Print every event, one JSON object a line."""
    market = market_of(arguments)
    watch, may_warn = Watch(market), arguments.algorithm != "balanced"
    for step, event in enumerate(steps(market, arguments.algorithm)):
        watch.see(event)
        if may_warn and watch.unusual:
            tell(UNUSUALLY_LONG)
            may_warn = False
        if event.kind == "finished":
            equilibrium_at(market, event.state)
        put(event_json(market, step, event))
