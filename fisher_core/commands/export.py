"""`fisher-market export`."""

import argparse
from pathlib import Path

from fisher_core.commands.reading import market_of, run_options
from fisher_core.commands.terminal import progress_bar, tell
from fisher_core.errors import MarketError
from fisher_core.teaching.recording import (
    record,
)


def options(command: argparse.ArgumentParser) -> None:
    run_options(command)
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


def run(arguments: argparse.Namespace) -> None:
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
    market = market_of(arguments)
    with progress_bar() as progress:
        recording = record(market, arguments.algorithm, progress)
        length = len(recording.events)
        if kinds[path] in {"pdf", "gif"} and length > LONG_RUN and not arguments.phases_only:
            tell(f"Note: this run has {length:,} steps; --phases-only is shorter.")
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
        tell(f"Wrote {to}")
