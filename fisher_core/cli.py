"""The `fisher-market` command."""

import argparse
import io
import os
import sys
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from fisher_core.algorithms import ALGORITHMS, steps
from fisher_core.equilibrium import equilibrium_at
from fisher_core.errors import MarketError
from fisher_core.formats import AmbiguousNumber, read_market
from fisher_core.market import Market
from fisher_core.teaching.recording import (
    Progress,
    check_size,
    no_progress,
    record,
    steps_with_progress,
)
from fisher_core.views.results import event_json, result_json, result_table

_ABOUT_FILE = "a market: CSV, TSV, xlsx, ods, xls, LaTeX, a matrix or JSON"


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    if sys.stderr is None:
        sys.stderr = _nowhere()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        try:
            arguments = _parser().parse_args(argv)
            arguments.run(arguments)
        finally:
            if sys.stdout:
                _print(end="", flush=True)
    except MarketError as error:
        advice = " Or give --decimal . or --decimal ," if isinstance(error, AmbiguousNumber) else ""
        _tell(f"fisher-market: {error}{advice}")
        return 2
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        pass
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="fisher-market", description="Exact prices of a linear Fisher market, step by step."
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for run, add_options in [
        (app, _app_options),
        (solve, _solve_options),
        (trace, _run_options),
        (export, _export_options),
    ]:
        command = commands.add_parser(run.__name__, help=run.__doc__, description=run.__doc__)
        command.set_defaults(run=run)
        add_options(command)
        _reading_options(command)
    return parser


def _app_options(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("file", metavar="FILE", nargs="?", help=_ABOUT_FILE)
    add("--host", default="127.0.0.1", help="0.0.0.0 serves the room; default: this machine")
    add("--port", type=int, help="default: the first free one from 8501")
    add("--lessons", metavar="FOLDER", type=Path, help="your own lessons, in place of ours")


def _run_options(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("file", metavar="FILE", help=f"{_ABOUT_FILE}; - for standard input")
    add("--algorithm", choices=ALGORITHMS, default="scaling", help="default: scaling")


def _solve_options(command: argparse.ArgumentParser) -> None:
    _run_options(command)
    command.add_argument("--json", action="store_true", help="print JSON in place of a table")


def _export_options(command: argparse.ArgumentParser) -> None:
    _run_options(command)
    add, endings = command.add_argument, ".html, .pdf, .svg, .png or .gif"
    add("-o", "--output", metavar="OUT", type=Path, required=True, help=f"ends in {endings}")
    add = command.add_argument_group("what to export").add_argument
    add("--step", type=int, metavar="K", help="the step to draw or open at, from 0")
    add("--max-flow", type=int, metavar="N", help="a max-flow inside that step, from 1")
    add("--part", type=int, metavar="N", help="a moment of that max-flow, path by path, from 1")
    add("--phases-only", action="store_true", help="one slide or frame for each phase")
    add("--worksheet", action="store_true", help="a worksheet, and OUT-answers.pdf")
    add = command.add_argument_group("how it looks").add_argument
    add("--view", metavar="VIEW", help="graph, network or table; default: graph")
    add("--no-words", action="store_true", help="the picture alone")
    add("--fractions", action="store_true", help="exact fractions in place of decimals")


def _reading_options(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("reading the file").add_argument
    add("--transpose", action="store_true", help="swap rows and columns")
    add("--encoding", metavar="NAME", help="such as cp1252; default: detected")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark, . or ,")
    about = "A COLUMN or ROW is its label, or its number in the file from 1. Those with * repeat."
    add = command.add_argument_group("correcting how a table is read", about).add_argument
    add("--name-column", metavar="COLUMN", help="the buyers' names")
    add("--budget-column", metavar="COLUMN", help="the budgets")
    add("--supply-row", metavar="ROW", help="the supplies")
    add("--ignore", metavar="COLUMN", action="append", help="* leave it out")
    add("--ignore-row", metavar="ROW", action="append", help="* leave it out")
    add("--good-column", metavar="COLUMN", action="append", help="* a good, whatever it looks like")


def app(arguments: argparse.Namespace) -> None:
    """Open the app in a browser."""
    from fisher_core.serving.server import serve

    market = _read(arguments) if arguments.file else None
    if market:
        check_size(market)
    sys.stdout = sys.stdout or _nowhere()
    serve(arguments.host, arguments.port, market, arguments.lessons)


def solve(arguments: argparse.Namespace) -> None:
    """Print the equilibrium."""
    market = _read(arguments)
    with _progress_bar() as progress:
        last = deque(steps_with_progress(market, arguments.algorithm, progress), maxlen=1)[0]
        progress(1, "Checking the result")
        result = equilibrium_at(market, last.state)
    _print((result_json if arguments.json else result_table)(market, result))


def trace(arguments: argparse.Namespace) -> None:
    """Print every event, one JSON object a line."""
    market = _read(arguments)
    for step, event in enumerate(steps(market, arguments.algorithm)):
        if event.kind == "finished":
            equilibrium_at(market, event.state)
        _print(event_json(market, step, event))


def export(arguments: argparse.Namespace) -> None:
    """Write an offline page, slides, a picture, a GIF or a worksheet."""
    from fisher_core.exports.export import (
        LONG_RUN,
        check_options,
        check_target,
        kind_of,
        render,
        write_file,
    )

    path: Path = arguments.output
    kinds = {path: kind_of(path, one_step=arguments.step is not None and not arguments.worksheet)}
    if arguments.worksheet:
        if kinds[path] != "pdf":
            raise MarketError("--worksheet needs an output that ends in .pdf.")
        kinds = {path: "worksheet", path.with_stem(f"{path.stem}-answers"): "answers"}
    if arguments.step is not None and kinds[path] in {"gif", "worksheet"}:
        raise MarketError("--step is for a picture or a page; a GIF or a worksheet has every step.")
    if arguments.phases_only and kinds[path] not in {"pdf", "gif"}:
        raise MarketError("--phases-only is for slides (.pdf, without --step) and .gif.")
    look = {
        "view": arguments.view,
        "max_flow": arguments.max_flow,
        "part": arguments.part,
        "words": not arguments.no_words,
    }
    for target, kind in kinds.items():
        check_options(kind, **look)
        check_target(target)
    market = _read(arguments)
    with _progress_bar() as progress:
        recording = record(market, arguments.algorithm, progress)
        length = len(recording.events)
        if kinds[path] in {"pdf", "gif"} and length > LONG_RUN and not arguments.phases_only:
            _tell(f"Note: this run has {length:,} steps; --phases-only is shorter.")
        files = {
            to: render(
                recording,
                kind,
                step=arguments.step,
                phases_only=arguments.phases_only,
                fractions=arguments.fractions,
                progress=progress,
                **look,
            )
            for to, kind in kinds.items()
        }
    for to, data in files.items():
        write_file(to, data)
        _tell(f"Wrote {to}")


def _read(arguments: argparse.Namespace) -> Market:
    if arguments.file == "-" and sys.stdin is None:
        raise MarketError("Cannot read the market: standard input is closed.")
    market = read_market(
        sys.stdin.buffer if arguments.file == "-" else Path(arguments.file),
        transpose=arguments.transpose,
        encoding=arguments.encoding,
        decimal=arguments.decimal,
        name_column=arguments.name_column,
        budget_column=arguments.budget_column,
        supply_row=arguments.supply_row,
        ignore=arguments.ignore,
        ignore_rows=arguments.ignore_row,
        good_columns=arguments.good_column,
    )
    for notice in market.notices:
        _tell(f"Note: {notice}")
    return market


def _print(text: str = "", *, end: str = "\n", flush: bool = False) -> None:
    """Write a result to standard output, or say why that cannot be done."""
    if sys.stdout is None:
        raise MarketError("Cannot print the result: standard output is closed.")
    try:
        print(text, end=end, flush=flush)
    except OSError as error:
        _give_up_on(sys.stdout)
        if isinstance(error, BrokenPipeError):
            raise
        cause = (error.strerror or str(error)).lower()
        raise MarketError(f"Cannot print the result: {cause}.") from error


def _tell(message: str) -> None:
    """Write to standard error. The work goes on even if no one can read this."""
    try:
        print(message, file=sys.stderr, flush=True)
    except OSError:
        _give_up_on(sys.stderr)


def _give_up_on(stream: TextIO) -> None:
    """Python would try again at exit to write what is left, and complain."""
    with _nowhere() as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def _nowhere() -> TextIO:
    return Path(os.devnull).open("w", encoding="utf-8")


@contextmanager
def _progress_bar() -> Iterator[Progress]:
    """A bar on a terminal, once the work has taken a second."""
    if not sys.stderr.isatty():
        yield no_progress
        return
    from tqdm import tqdm

    shape = "{percentage:3.0f}% |{bar:24}| {elapsed} {desc}"
    with tqdm(total=1, delay=1, leave=False, miniters=0, bar_format=shape) as bar:

        def progress(share: float, doing: str) -> None:
            bar.set_description_str(doing, refresh=False)
            bar.update(share - bar.n)

        yield progress
