"""A run as a file. Importing this module loads no plotting library."""

import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from fisher_core.answers.lessons.stops import nearest_stop
from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.market import count, listing
from fisher_core.teaching.recording import VIEWS, Progress, Recording, no_progress
from fisher_core.views.inside import Inside
from fisher_core.views.scene import Frame, Scene, build_scene
from fisher_core.views.spotlight import LARGEST_WHOLE

LONG_RUN = 100
"""With more steps than this, slides or a GIF of the phases alone are worth offering."""


class Kind(NamedTuple):
    label: str
    extension: str  # with its dot
    mime: str


KINDS = {
    "html": Kind("Offline page (HTML)", ".html", "text/html"),
    "pdf": Kind("Slides (PDF)", ".pdf", "application/pdf"),
    "figure": Kind("One step (PDF)", ".pdf", "application/pdf"),
    "svg": Kind("One step (SVG)", ".svg", "image/svg+xml"),
    "png": Kind("One step (PNG)", ".png", "image/png"),
    "gif": Kind("Animation (GIF)", ".gif", "image/gif"),
    "worksheet": Kind("Worksheet (PDF)", ".pdf", "application/pdf"),
    "answers": Kind("Answer key (PDF)", ".pdf", "application/pdf"),
}
STILLS = ("figure", "svg", "png")


def kind_of(path: str | os.PathLike[str], one_step: bool = False) -> str:
    """The kind of export that a file's extension asks for. A PDF means slides, or one step.

    >>> kind_of("Lecture.PDF"), kind_of("cut.pdf", one_step=True)
    ('pdf', 'figure')
    """
    file = Path(path)
    for name, kind in KINDS.items():
        if kind.extension == file.suffix.lower():
            return "figure" if name == "pdf" and one_step else name
    extensions = ", ".join(dict.fromkeys(kind.extension for kind in KINDS.values()))
    raise MarketError(f"Cannot export to {quote(file.name)}: end the name in one of {extensions}.")


def render(
    recording: Recording,
    kind: str,
    *,
    step: int | None = None,
    phases_only: bool = False,
    view: str | None = None,
    max_flow: int | None = None,
    part: int | None = None,
    words: bool = True,
    fractions: bool = False,
    progress: Progress = no_progress,
) -> bytes:
    """The contents of one export. Steps count from 0, and max-flows and parts from 1.

    `step` is the one that a picture shows (by default the last) or that the HTML page opens at.
    `max_flow` is one of those inside that step, and `part` one moment of it, path by path.
    `phases_only` keeps slides and GIFs to the start and the end of each phase.
    Without `words`, a slide is its picture alone.
    """
    check_options(kind, view=view, max_flow=max_flow, part=part, words=words)
    last = len(recording.events) - 1
    if step is not None and not 0 <= step <= last:
        raise MarketError(f"There is no step {step}: this run has steps 0 to {last}.")
    if step is None and max_flow is not None:
        raise MarketError("A max-flow lies inside a step: give the step too.")
    view = view or ("graph" if max_flow is None else "network")
    if kind == "html":
        from fisher_core.exports.page import html_page

        return html_page(recording, step or 0, progress, view=view, fractions=fractions).encode()

    from fisher_core import figures

    scene = build_scene(recording)
    if kind in {"worksheet", "answers"}:
        draw = figures.worksheet if kind == "worksheet" else figures.answer_key
        return draw(recording, scene, fractions, progress)
    deck = figures.Deck(recording, scene, figures.Style(view, fractions, words))
    if kind in STILLS:
        step = last if step is None else step
        return figures.still(deck, kind, step, _frame_inside(scene, step, max_flow, part))
    steps = scene.phase_ends if phases_only else range(last + 1)
    return (figures.slides if kind == "pdf" else figures.animation)(deck, steps, progress)


def nearest_moment(
    recording: Recording, step: int, inner: int | None, path: int | None
) -> dict[str, int]:
    """What the player shows for an address's keys, which count from 0, as arguments of `render`."""
    step, *deeper = nearest_stop(recording, step, inner, path)
    counts = zip(("max_flow", "part"), deeper, strict=True)
    return {"step": step} | {name: k + 1 for name, k in counts if k is not None}


def check_options(
    kind: str, view: str | None, max_flow: int | None, part: int | None, words: bool
) -> None:
    """Refuse what does not fit the kind, which needs no run to tell."""
    if kind not in KINDS:
        known = listing(list(KINDS), len(KINDS))
        raise MarketError(f"There is no export {quote(kind)}. The kinds are {known}.")
    if view is not None and view not in VIEWS:
        raise MarketError(f"There is no view {quote(view)}. The views are {listing(VIEWS)}.")
    if view not in {None, "graph"} and kind in {"worksheet", "answers"}:
        raise MarketError("A worksheet has only the graph view.")
    if not words and kind in {"html", "worksheet", "answers"}:
        raise MarketError("Only pictures, slides and GIFs can leave out the words.")
    if part is not None and max_flow is None:
        raise MarketError("A part lies inside a max-flow: give the max-flow too.")
    if max_flow is not None and kind not in STILLS:
        raise MarketError("A max-flow is exported as one step, in PDF, SVG or PNG.")
    if max_flow is not None and view not in {None, "network"}:
        raise MarketError("A max-flow has only the network view.")


def _frame_inside(scene: Scene, step: int, max_flow: int | None, part: int | None) -> Frame | None:
    if max_flow is None:
        return None
    inside = Inside(scene)
    flows = inside.max_flows(step)
    if not 1 <= max_flow <= len(flows):
        has = count(len(flows), "max-flow")
        raise MarketError(f"There is no max-flow {max_flow}: step {step} has {has}, from 1.")
    if part is None:
        return flows[max_flow - 1]
    parts = inside.paths(step, max_flow - 1)
    if not parts:
        most = f"{LARGEST_WHOLE} buyers and {LARGEST_WHOLE} goods"
        raise MarketError(f"A max-flow is told in parts only for markets of up to {most}.")
    if not 1 <= part <= len(parts):
        raise MarketError(f"There is no part {part}: that max-flow has parts 1 to {len(parts)}.")
    return parts[part - 1]


def check_target(path: str | os.PathLike[str]) -> None:
    """Refuse a place that cannot be written, before any time is spent on what would go there."""
    try:
        cause = _obstacle(Path(os.path.realpath(path)))
    except OSError as error:
        cause = _cause(error)
    if cause:
        raise MarketError(f"Cannot write {os.fspath(path)}: {cause}.")


def write_file(path: str | os.PathLike[str], data: bytes) -> None:
    """Write all of `data` or nothing. A file that is already there survives a failure."""
    check_target(path)  # a rename would replace even a read-only file
    target = Path(os.path.realpath(path))  # through a link, as an ordinary write would go
    draft = target.parent / f".fisher-market-{secrets.token_hex(8)}.part"
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # there is no older file, or the disk has no permissions
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise MarketError(f"Cannot write {os.fspath(path)}: {_cause(error)}.") from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _obstacle(target: Path) -> str | None:
    if not target.parent.is_dir():
        return "its folder does not exist"
    if target.is_dir():
        return "it is a folder"
    if target.exists() and not target.is_file():
        return "it is not an ordinary file"
    if target.exists() and not _writable(target):
        return "the file is read-only"
    return None if os.access(target.parent, os.W_OK) else "its folder is read-only"


def _writable(file: Path) -> bool:
    """An administrator may write anything, but a file marked read-only is meant to be kept."""
    return os.access(file, os.W_OK) and bool(file.stat().st_mode & 0o222)


def _cause(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
