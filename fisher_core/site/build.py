"""Builds the site's files."""

import hashlib
import json
import tempfile
from pathlib import Path
from typing import NamedTuple

from fisher_core.answers.cache import shared
from fisher_core.answers.charts import OF_NO_MARKET
from fisher_core.answers.config import config
from fisher_core.answers.visit import Setup
from fisher_core.browser import bundle, source, styles
from fisher_core.formats import write_market
from fisher_core.market import Market
from fisher_core.site import inside, page, runtime
from fisher_core.site.folder import with_record, write_folder
from fisher_core.site.libraries import home_of, licences, python_files, zipped
from fisher_core.site.own_lessons import packed_lessons
from fisher_core.site.ready import KEYS, name_of, parts_of, ready_asks, ready_dialogs
from fisher_core.teaching.recording import Progress, check_size, no_progress
from fisher_core.views.bar import LABELS


class Site(NamedTuple):
    files: dict[str, bytes]  # each after those that it needs
    notice: str  # for the teacher, if Pyodide could not be put in


class Built(NamedTuple):
    data: bytes
    notice: str


class Files(dict[str, bytes]):
    def add(self, name: str, content: bytes | str) -> str:
        """Returns its path, which changes with its content, so that no cache can hold it stale."""
        content = content.encode() if isinstance(content, str) else content
        stem, _, suffix = name.partition(".")
        path = f"files/{stem}-{hashlib.sha256(content).hexdigest()[:10]}.{suffix}"
        self[path] = content
        return path


def build_site(
    market: Market | None = None,
    lessons: Path | None = None,
    progress: Progress = no_progress,
    pyodide: Path | None = None,
) -> Site:
    own = _own_files(market, lessons, progress)
    progress(0, "Getting Pyodide")
    found, files = runtime.find_runtime(pyodide), Files()
    with tempfile.TemporaryDirectory() as scratch:
        # The ready answers come from the very files that the worker will have, so the two agree.
        write_folder(Path(scratch), own)
        setup = inside.setup_in(Path(scratch))
        ready = _add_answers(files, setup, progress)
    charts = {name: shared.get(name, make, progress) for name, make in OF_NO_MARKET.items()}
    code = python_files() | own | {inside.CHARTS: json.dumps(charts).encode()}
    plotly = (home_of("plotly") / "package_data" / "plotly.min.js").read_bytes()
    site = {
        "config": config(setup),
        "css": styles("site"),
        "labels": page.LABELS,
        "python": _add_python(files, code, found),
        "ready": ready,
        "assets": {"plotly.min.js": files.add("plotly.js", plotly)},
    }
    script = files.add("site.js", _script({"SITE": site}, bundle("site/main.js")))
    files["index.html"] = page.index_page(LABELS["name"], script).encode()
    for title, path in setup.pages.items():
        if path:
            files[f"{path}/index.html"] = page.forwarding_page(title, path).encode()
    kept = [*files, *(runtime.CDN + name for name in runtime.SIZES if not found.files)]
    files["offline.js"] = _script({"FILES": kept}, source("site/offline.js")).encode()
    files["licences.txt"] = licences().encode("utf-8-sig")
    return Site(files, found.notice)


def site_zip(
    market: Market | None = None, lessons: Path | None = None, progress: Progress = no_progress
) -> Built:
    """With index.html at its top, which is where a course page looks for it."""
    site = build_site(market, lessons, progress)
    progress(1, "Packing the site")
    return Built(zipped(with_record(site.files)), site.notice)


def _own_files(market: Market | None, lessons: Path | None, progress: Progress) -> dict[str, bytes]:
    files = {}
    if market:
        check_size(market)
        files[inside.MARKET] = write_market(market, "json")
    if lessons:
        files |= {f"{inside.LESSONS}/{k}": v for k, v in packed_lessons(lessons, progress).items()}
    return files


def _add_python(files: Files, code: dict[str, bytes], found: runtime.Runtime) -> dict[str, object]:
    archive = files.add("python.zip", zipped(code))
    home = f"pyodide-{runtime.VERSION}/" if found.files else runtime.CDN
    files.update({home + name: content for name, content in found.files.items()})
    sizes = {home + name: size for name, size in runtime.SIZES.items()}
    return {
        "worker": files.add("worker.js", source("site/worker.js")),
        "runtime": home,
        "code": archive,
        "sizes": sizes | {archive: len(files[archive])},
    }


def _add_answers(files: Files, setup: Setup, progress: Progress) -> dict[str, object]:
    """Each is a plain script, which a browser loads even from disk."""
    asks, paths = list(ready_asks(setup)), {}
    for k, ask in enumerate(asks):
        progress(k / len(asks), "Working out the gallery and the lessons")
        script = f"document.currentScript.parts = {json.dumps(json.dumps(parts_of(ask, setup)))};"
        paths[name_of(ask)] = files.add("answer.js", script)
    keys = {path: keys._asdict() for path, keys in KEYS.items()}
    return {"paths": paths, "keys": keys, "dialogs": ready_dialogs(setup)}


def _script(constants: dict[str, object], code: str) -> str:
    defined = [f"self.{name} = {json.dumps(value)};" for name, value in constants.items()]
    return "\n".join(['(() => {\n"use strict";', *defined, code, "})();\n"])
