"""Pyodide, the Python that runs in a browser: where its files come from."""

import base64
import hashlib
import io
import shutil
import subprocess
import tarfile
import tempfile
from pathlib import Path
from typing import NamedTuple

from fisher_core.errors import MarketError

VERSION = "314.0.8"
DIGEST = "74Wq1kXOC+CCEzAfxuRAO701nAcCMLjf8NrwvWpu8S41dVMXwXmLQ05dYB+F4e46AdnGo0oq7YHSVUpHsoarLQ=="
"""The SHA-512 of npm's archive, from `npm view pyodide@VERSION dist.integrity`."""

SIZES = {
    "pyodide.mjs": 17_758,
    "pyodide.asm.mjs": 1_250_259,
    "pyodide.asm.wasm": 9_597_892,
    "python_stdlib.zip": 2_545_550,
    "pyodide-lock.json": 119_077,
}
"""The files that are needed. Their bytes only measure the progress of a download."""

CDN = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/"
NPM_SECONDS = 180


class Runtime(NamedTuple):
    files: dict[str, bytes]  # empty if browsers are to load them from the CDN
    notice: str = ""  # why they are


def find_runtime(folder: Path | None = None) -> Runtime:
    """Pyodide from this folder, or else from npm, or else from its CDN."""
    if folder:
        return Runtime(_in_folder(folder))
    try:
        return Runtime(_from_npm())
    except MarketError as error:
        return Runtime(
            {},
            f"{error} So the site loads Pyodide {VERSION} from {CDN}. To put it in the site, "
            "install Node.js and build again, or run fisher-market site with --pyodide FOLDER.",
        )


def _in_folder(folder: Path) -> dict[str, bytes]:
    files = {}
    for name in SIZES:
        try:
            files[name] = (folder / name).read_bytes()
        except OSError as error:
            raise MarketError(
                f"Cannot read {folder / name}: {(error.strerror or '').lower()}. "
                f"--pyodide takes the unpacked folder of Pyodide {VERSION}."
            ) from None
    if f'"{VERSION}"'.encode() not in files["pyodide.mjs"]:
        raise MarketError(f"{folder} holds another version of Pyodide. The site needs {VERSION}.")
    return files


def _from_npm() -> dict[str, bytes]:
    """Through the user's own client, so that its registry, proxy and cache are used."""
    if not (npm := shutil.which("npm")):
        raise MarketError("npm is not installed.")
    command = [npm, "pack", f"pyodide@{VERSION}", "--prefer-offline", "--fetch-retries=0"]
    with tempfile.TemporaryDirectory() as scratch:
        try:
            done = subprocess.run(command, cwd=scratch, capture_output=True, timeout=NPM_SECONDS)
        except subprocess.TimeoutExpired:
            raise MarketError(f"npm did not fetch Pyodide in {NPM_SECONDS} seconds.") from None
        except OSError as error:
            raise MarketError(f"npm could not be run: {error.strerror}.") from None
        if not (found := next(Path(scratch).glob("*.tgz"), None)):
            said = done.stderr.decode(errors="replace").strip().partition("\n")[0]
            raise MarketError(f"npm could not fetch Pyodide ({said or 'it gave no reason'}).")
        archive = found.read_bytes()
    if base64.b64encode(hashlib.sha512(archive).digest()).decode() != DIGEST:
        raise MarketError(f"What npm fetched does not have the checksum of Pyodide {VERSION}.")
    with tarfile.open(fileobj=io.BytesIO(archive)) as package:
        members = {name: package.extractfile(f"package/{name}") for name in SIZES}
        return {name: member.read() for name, member in members.items() if member}
