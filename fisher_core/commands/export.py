"""`fisher-market export`."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from fisher_core.commands.reading import market_of, run_options
from fisher_core.commands.terminal import progress_bar, tell
from fisher_core.errors import MarketError
from fisher_core.teaching.recording import record

OF_A_RUN = ("step", "max-flow", "part", "phases-only", "worksheet", "view", "no-words")
"""The flags that choose among the pictures of a run."""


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
    add("--chart", metavar="NAME", help="a chart as a figure, such as prices, duality or cost")
    add("--vary", metavar="NUMBER", default="", help="for a what-if chart, such as budget-1")
    add = command.add_argument_group("how it looks").add_argument
    add("--view", metavar="VIEW", help="graph, network or table; default: graph")
    add("--no-words", action="store_true", help="the picture alone")
    add("--fractions", action="store_true", help="exact fractions in place of decimals")
    add("--log", action="store_true", help="a chart on a log scale")
    command.epilog = (
        "FILE may also be a lesson (.md), for slides (.pdf) or an offline page (.html)."
    )


def run(arguments: argparse.Namespace) -> None:
    """Write an offline page, slides, a picture, a GIF or a worksheet."""
    from fisher_core.exports.export import write_file

    if arguments.chart is None and (arguments.vary or arguments.log):
        raise MarketError("--vary and --log are for a chart: give --chart too.")
    if _is_lesson(Path(arguments.file)):
        files = _of_lesson(arguments)
    else:
        files = _of_run(arguments) if arguments.chart is None else _of_chart(arguments)
    for to, data in files.items():
        write_file(to, data)
        tell(f"Wrote {to}")


def _is_lesson(path: Path) -> bool:
    """A market can be a Markdown table too. Reading it as one reports a file that is not there."""
    from fisher_core.answers.lessons.opening import is_lesson
    from fisher_core.teaching.lessons.course import text_in

    return (
        path.suffix.lower() in {".md", ".markdown"} and path.is_file() and is_lesson(text_in(path))
    )


def _of_lesson(arguments: argparse.Namespace) -> dict[Path, bytes]:
    from fisher_core.answers.lessons.sources import in_folder
    from fisher_core.exports.export import check_target, kind_of
    from fisher_core.exports.lesson import render_lesson

    _refuse(arguments, [*OF_A_RUN, "chart"], "a lesson")
    path, kind = Path(arguments.file), kind_of(arguments.output)
    check_target(arguments.output)
    with progress_bar() as progress:
        source = in_folder(path.stem, path)
        return {arguments.output: render_lesson(source, kind, arguments.fractions, progress)}


def _of_chart(arguments: argparse.Namespace) -> dict[Path, bytes]:
    from fisher_core.answers.charts import chart_named
    from fisher_core.exports.export import check_target, kind_of

    _refuse(arguments, OF_A_RUN, "a chart")
    if (kind := kind_of(arguments.output)) not in {"pdf", "svg", "png"}:
        raise MarketError("A chart needs an output that ends in .pdf, .svg or .png.")
    check_target(arguments.output)
    look = {key: getattr(arguments, key) for key in ("log", "fractions", "vary")}
    market = market_of(arguments)
    with progress_bar() as progress:
        chart = chart_named(arguments.chart, market, arguments.algorithm, progress, **look)
    from fisher_core.figures.plots import chart_file

    return {arguments.output: chart_file(chart.spec, kind, chart.description)}


def _refuse(arguments: argparse.Namespace, flags: Sequence[str], what: str) -> None:
    for flag in flags:
        value = getattr(arguments, flag.replace("-", "_"))
        if value is not None and value is not False:
            raise MarketError(f"--{flag} is not for {what}.")


def _of_run(arguments: argparse.Namespace) -> dict[Path, bytes]:
    from fisher_core.exports.export import (
        LONG_RUN,
        check_options,
        check_target,
        kind_of,
        render,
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
        return {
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
