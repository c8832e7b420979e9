"""A run as a file. Importing this module loads no plotting library."""

import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.market import listing
from fisher_core.teaching.recording import Progress, Recording, no_progress
from fisher_core.views.scene import build_scene

LONG_RUN = 100
"""With more steps than this, slides or a GIF of the phases alone are worth offering."""


class Kind(NamedTuple):
    label: str
    extension: str  # with its dot
    mime: str


KINDS = {
    "html": Kind("Offline player (HTML)", ".html", "text/html"),
    "pdf": Kind("Slides (PDF)", ".pdf", "application/pdf"),
    "svg": Kind("One step (SVG)", ".svg", "image/svg+xml"),
    "png": Kind("One step (PNG)", ".png", "image/png"),
    "gif": Kind("Animation (GIF)", ".gif", "image/gif"),
    "worksheet": Kind("Worksheet (PDF)", ".pdf", "application/pdf"),
    "answers": Kind("Answer key (PDF)", ".pdf", "application/pdf"),
}


def kind_of(path: str | os.PathLike[str]) -> str:
    """The kind of export that a file's extension asks for. A PDF means slides.

    >>> kind_of("Lecture.PDF")
    'pdf'
    """
    file = Path(path)
    for name, kind in KINDS.items():
        if kind.extension == file.suffix.lower():
            return name
    extensions = ", ".join(dict.fromkeys(kind.extension for kind in KINDS.values()))
    raise MarketError(f"Cannot export to {quote(file.name)}: end the name in one of {extensions}.")


def render(
    recording: Recording,
    kind: str,
    *,
    step: int | None = None,
    phases_only: bool = False,
    progress: Progress = no_progress,
) -> bytes:
    """The contents of one export.

    `step`, from 0, is the one that an SVG or PNG shows (by default the last) or that the HTML
    page opens at. `phases_only` keeps slides and GIFs to the start and the end of each phase.
    """
    if kind not in KINDS:
        known = listing(list(KINDS), len(KINDS))
        raise MarketError(f"There is no export {quote(kind)}. The kinds are {known}.")
    last = len(recording.events) - 1
    if step is not None and not 0 <= step <= last:
        raise MarketError(f"There is no step {step}: this run has steps 0 to {last}.")
    if kind == "html":
        from fisher_core.views.page import html_page

        return html_page(recording, step=step or 0, progress=progress).encode()

    from fisher_core.views import figures

    scene, drawing = build_scene(recording), _part(progress, 0.1, 1)
    steps = scene.phase_ends if phases_only else range(last + 1)
    if kind == "pdf":
        return figures.slides(scene, steps, drawing)
    if kind == "gif":
        return figures.animation(scene, steps, drawing)
    if kind == "worksheet":
        return figures.worksheet(recording, scene, drawing)
    if kind == "answers":
        return figures.answer_key(recording, scene, drawing)
    return figures.still(scene, last if step is None else step, kind)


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


def _part(progress: Progress, start: float, end: float) -> Progress:
    """Progress through one stretch of the whole job."""
    return lambda share, doing: progress(start + share * (end - start), doing)
