"""The Python that a browser is sent: this package, and the pure libraries that it needs."""

import io
import sys
import sysconfig
import zipfile
from collections.abc import Iterator, Mapping
from importlib import metadata, util
from pathlib import Path

from fisher_core.site.runtime import VERSION

PACKAGE = Path(__file__).parents[1]

SERVER_ONLY = {"_app", "classroom", "commands", "figures", "homework", "serving"}
"""Folders of the package that nothing in a browser imports."""

LIBRARIES = {
    "charset-normalizer": "charset_normalizer",
    "latex2mathml": "latex2mathml",
    "markdown-it-py": "markdown_it",
    "mdit-py-plugins": "mdit_py_plugins",
    "mdurl": "mdurl",
    "segno": "segno",
}
"""Each distribution, and the package that it installs."""


def python_files() -> dict[str, bytes]:
    files = {
        f"fisher_core/{name}": path.read_bytes()
        for name, path in _files_in(PACKAGE)
        if name.split("/")[0] not in SERVER_ONLY and path.suffix in {".py", ".md", ".css"}
    }
    for distribution, package in LIBRARIES.items():
        version = metadata.version(distribution)  # some look up their own when they are imported
        about = f"Metadata-Version: 2.1\nName: {distribution}\nVersion: {version}\n"
        files[f"{package}-{version}.dist-info/METADATA"] = about.encode()
        for name, path in _files_in(home_of(package)):
            if path.suffix in {".py", ".txt"}:
                files[f"{package}/{name}"] = path.read_bytes()
    return files


def home_of(package: str) -> Path:
    """Found without importing it."""
    if not (spec := util.find_spec(package)) or not spec.origin:
        raise ModuleNotFoundError(package)
    return Path(spec.origin).parent


def zipped(files: Mapping[str, bytes]) -> bytes:
    """Equal files give equal bytes, so a browser need not fetch them again after a rebuild."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, content in sorted(files.items()):
            member = zipfile.ZipInfo(name)
            member.external_attr = 0o100644 << 16
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def licences() -> str:
    """Of all that the site carries and others wrote."""
    notices = {
        f"Pyodide {VERSION}, unchanged. Source: https://github.com/pyodide/pyodide": (
            Path(__file__).with_name("MPL-2.0.txt").read_text(encoding="utf-8")
        ),
        "Python, which Pyodide contains": _licence_of_python(),
    }
    for name in [*LIBRARIES, "plotly"]:
        found = metadata.distribution(name)
        files = [file for file in found.files or [] if file.name.upper().startswith("LICEN")]
        texts = [file.read_text("utf-8") for file in files if ".dist-info" in file.parts[0]]
        notices[f"{name} {found.version}"] = "\n".join(texts) or _licence_named_by(found)
    return "\n\n".join(f"{'=' * 79}\n{title}\n\n{text.strip()}" for title, text in notices.items())


def _licence_named_by(distribution: metadata.Distribution) -> str:
    """For one that is installed without the text."""
    lines = (distribution.read_text("METADATA") or "").partition("\n\n")[0].splitlines()
    return "\n".join(
        line for line in lines if line.startswith(("License", "Author", "Project-URL"))
    )


def _licence_of_python() -> str:
    for folder in (sysconfig.get_path("stdlib"), sys.base_prefix):
        if (path := Path(folder, "LICENSE.txt")).exists():
            return path.read_text(encoding="utf-8", errors="replace")
    return "The Python Software Foundation License: https://docs.python.org/3/license.html"


def _files_in(folder: Path) -> Iterator[tuple[str, Path]]:
    return ((path.relative_to(folder).as_posix(), path) for path in folder.rglob("*.*"))
