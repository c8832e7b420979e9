"""`fisher-market site`."""

import argparse
from pathlib import Path

from fisher_core.commands.reading import ABOUT_FILE, market_of, reading_options
from fisher_core.commands.terminal import progress_bar, put, tell


def options(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("file", metavar="FILE", nargs="?", help=f"{ABOUT_FILE}; the site opens on it")
    add("-o", "--output", metavar="FOLDER", type=Path, required=True, help="where to write it")
    add("--lessons", metavar="FOLDER", type=Path, help="your own lessons, in place of ours")
    add("--pyodide", metavar="FOLDER", type=Path, help="a copy of Pyodide; default: from npm")
    reading_options(command)


def run(arguments: argparse.Namespace) -> None:
    """Write the course as a static site, which needs no server."""
    from fisher_core.site.build import build_site
    from fisher_core.site.folder import write_folder

    market, folder = market_of(arguments) if arguments.file else None, arguments.output
    with progress_bar() as progress:
        site = build_site(market, arguments.lessons, progress, arguments.pyodide)
    for name in write_folder(folder, site.files):
        tell(f"Note: {folder / name} is no longer part of the site. It was edited, so it stays.")
    if site.notice:
        tell(f"Note: {site.notice}")
    size = sum(map(len, site.files.values())) / 1e6
    put(f"Wrote the site to {folder} ({size:.0f} MB). Put that folder on any web host.")
    put("To try it first, run python -m http.server in it.")
