"""Starts the app, from a checkout or from an installed wheel."""

import ctypes
import os
import platform
import runpy
import signal
import socket
import sys
import threading
import webbrowser
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from fisher_core.classroom.address import room_hosts
from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.market import Market

_LOOPBACK_OF = {"0.0.0.0": "127.0.0.1", "::": "::1"}
"""The hosts that mean every address of this machine."""

_OPEN_FILES = 8192

_M_ARENA_MAX = -8  # from glibc's malloc.h


@dataclass
class Settings:
    """What the command line tells the pages, which run in the same process."""

    market: Market | None = None
    lessons: Path | None = None
    is_own_command: bool = False  # and not `streamlit run`, which says itself where the app is


settings = Settings()


def serve(host: str, port: int | None, market: Market | None, lessons: Path | None) -> None:
    if lessons and not any(lessons.glob("*.md")):
        raise MarketError(f"--lessons: there are no .md files in {quote(lessons)}.")
    settings.market, settings.lessons = market, lessons and lessons.resolve()
    settings.is_own_command = True
    package = Path(__file__).parents[1]
    folder = package / "_app" if (package / "_app").exists() else package.parent
    options = {
        "server.address": host,
        "server.port": _free_port(host, port),
        "server.headless": "true",
        "server.fileWatcherType": "none",
        "browser.gatherUsageStats": "false",
        "logger.hideWelcomeMessage": "true",  # its welcome asks the internet for our address
    }
    flags = [f"--{name}={value}" for name, value in options.items()]
    sys.argv = ["streamlit", "run", str(folder / "app.py"), *flags]
    # The server passes Ctrl-C on once it has shut down, and Streamlit would print "Aborted!".
    signal.signal(signal.SIGINT, lambda *_: sys.exit(0))
    _share_one_heap()
    runpy.run_module("streamlit", run_name="__main__")


def _share_one_heap() -> None:
    """glibc gives threads heaps of their own, so one visitor's run cannot reuse another's memory.

    Python's threads take turns anyway, and lose nothing by sharing.
    """
    if platform.libc_ver()[0] == "glibc" and "MALLOC_ARENA_MAX" not in os.environ:
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def allow_many_connections() -> None:
    """Each phone of a class holds a connection, and macOS starts a process with room for 256."""
    if sys.platform != "win32":
        import resource

        now, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = _OPEN_FILES if most == resource.RLIM_INFINITY else min(_OPEN_FILES, most)
        if 0 <= now < wanted:
            with suppress(OSError, ValueError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, most))


def _free_port(host: str, asked: int | None) -> int:
    if asked is not None and not 0 < asked < 65536:
        raise MarketError(f"--port: {asked} is not between 1 and 65535.")
    family, reason = socket.AF_INET6 if ":" in host else socket.AF_INET, ""
    for port in [asked] if asked else range(8501, 8601):
        try:
            socket.create_server((host, port), family=family).close()
            return port
        except OSError as error:
            reason = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such host"
    raise MarketError(f"The app cannot listen on {quote(host)}, port {asked or 8501}: {reason}.")


def announce(scheme: str, host: str, port: int, path: str) -> None:
    """Say where the app is."""
    lines = [f"Fisher markets is at {_own_url(scheme, host, port, path)}  (Ctrl+C stops it)"]
    if host in _LOOPBACK_OF:
        lines.append(f"For the room: {_own_url(scheme, room_hosts()[0], port, path)}")
    with suppress(OSError):  # the app is of use even if no one can read this
        print(*lines, sep="\n", flush=True)


def open_browser(scheme: str, host: str, port: int, path: str) -> None:
    """Open the app, if someone started it by hand and has a screen."""
    has_screen = sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys()
    if has_screen and sys.stdout.isatty():
        url = _own_url(scheme, host, port, path)
        threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()


def _own_url(scheme: str, host: str, port: int, path: str) -> str:
    """A browser keeps a teacher's work by address, so serving the room must not change this one."""
    name = _LOOPBACK_OF.get(host, host)
    return f"{scheme}://{f'[{name}]' if ':' in name else name}:{port}{path}"
