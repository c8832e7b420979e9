"""Results, messages and progress, on streams that may be closed."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from fisher_core.errors import MarketError
from fisher_core.teaching.recording import (
    Progress,
    no_progress,
)


def put(text: str = "", *, end: str = "\n", flush: bool = False) -> None:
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


def tell(message: str) -> None:
    """Write to standard error. The work goes on even if no one can read this."""
    try:
        print(message, file=sys.stderr, flush=True)
    except OSError:
        _give_up_on(sys.stderr)


def _give_up_on(stream: TextIO) -> None:
    """Python would try again at exit to write what is left, and complain."""
    with nowhere() as void:
        os.dup2(void.fileno(), stream.fileno())


def nowhere() -> TextIO:
    return Path(os.devnull).open("w", encoding="utf-8")


@contextmanager
def progress_bar() -> Iterator[Progress]:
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
