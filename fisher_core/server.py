"""Starts the app, from a checkout or from an installed wheel."""

import ipaddress
import os
import runpy
import socket
import sys
import threading
import time
import webbrowser
from dataclasses import dataclass
from pathlib import Path

from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.market import Market


@dataclass
class Settings:
    """What the command line tells the pages, which run in the same process."""

    market: Market | None = None
    lessons: Path | None = None
    room_host: str | None = None  # this machine, as others in the room reach it


settings = Settings()


def serve(host: str, port: int | None, market: Market | None, lessons: Path | None) -> None:
    if lessons and not any(lessons.glob("*.md")):
        raise MarketError(f"--lessons: there are no .md files in {quote(lessons)}.")
    port = _free_port(host, port)
    everywhere = host in {"0.0.0.0", "::"}
    settings.market, settings.lessons = market, lessons and lessons.resolve()
    settings.room_host = _address_in_the_room() if everywhere else None
    own_host = "localhost" if everywhere else host
    threading.Thread(target=_announce, args=(own_host, port), daemon=True).start()

    package = Path(__file__).parent
    script = package / "_app" / "app.py"
    sys.argv = [
        "streamlit", "run", str(script if script.exists() else package.parent / "app.py"),
        f"--server.address={host}", f"--server.port={port}",
        "--server.headless=true", "--server.fileWatcherType=none",
        "--browser.gatherUsageStats=false",
        "--logger.hideWelcomeMessage=true",  # its welcome asks the internet for our address
    ]  # fmt: skip
    runpy.run_module("streamlit", run_name="__main__")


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


def _address_in_the_room() -> str:
    import psutil

    up = {name for name, stats in psutil.net_if_stats().items() if stats.isup}
    for name, addresses in psutil.net_if_addrs().items():
        for address in addresses:
            if name in up and address.family == socket.AF_INET:
                ip = ipaddress.ip_address(address.address)
                if not ip.is_loopback and not ip.is_link_local:
                    return str(ip)
    return socket.gethostname()


def _announce(host: str, port: int) -> None:
    """Once the server answers, say where, and open a browser if there is a screen."""
    while True:
        try:
            socket.create_connection((host, port), timeout=1).close()
            break
        except OSError:
            time.sleep(0.1)
    url = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
    print(f"Fisher markets is at {url}  (Ctrl+C stops it)", flush=True)
    if settings.room_host:
        print(f"For the room: http://{settings.room_host}:{port}", flush=True)
    has_screen = sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys()
    if has_screen and sys.stdout.isatty():
        webbrowser.open(url)
