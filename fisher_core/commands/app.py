"""`fisher-market app`."""

import argparse
import sys
from pathlib import Path

from fisher_core.commands.reading import ABOUT_FILE, market_of, reading_options
from fisher_core.commands.terminal import nowhere
from fisher_core.teaching.recording import (
    check_size,
)


def options(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("file", metavar="FILE", nargs="?", help=ABOUT_FILE)
    add("--host", default="127.0.0.1", help="0.0.0.0 serves the room; default: this machine")
    add("--port", type=int, help="default: the first free one from 8501")
    add("--lessons", metavar="FOLDER", type=Path, help="your own lessons, in place of ours")
    reading_options(command)


def run(arguments: argparse.Namespace) -> None:
    """Open the app in a browser."""
    from fisher_core.serving.server import serve

    market = market_of(arguments) if arguments.file else None
    if market:
        check_size(market)
    sys.stdout = sys.stdout or nowhere()
    serve(arguments.host, arguments.port, market, arguments.lessons)
