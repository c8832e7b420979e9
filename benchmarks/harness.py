"""A real server and a real Chromium, for the benchmarks and the browser tests."""

import os
import shutil
import socket
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from playwright.sync_api import Browser, Playwright, ViewportSize

ROOT = Path(__file__).parents[1]
PROJECTOR: "ViewportSize" = {"width": 1366, "height": 768}


def launch_chromium(playwright: "Playwright") -> "Browser":
    """The one named by CHROMIUM, or one on the PATH, or else Playwright's own."""
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    return playwright.chromium.launch(
        executable_path=path, args=["--disable-background-networking"]
    )


@contextmanager
def running_app(*arguments: str, port: int = 0) -> Iterator[tuple[str, int]]:
    """Yields the app's address, on loopback, and its process id."""
    with socket.create_server(("127.0.0.1", port)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "fisher_core", "app", "--port", str(port), *arguments]
    quiet = os.environ | {"STREAMLIT_LOGGER_LEVEL": "warning"}
    with subprocess.Popen(
        command, cwd=ROOT, env=quiet, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            if not server.stdout or "is at" not in server.stdout.readline():
                raise RuntimeError("The app did not start.")
            yield f"http://127.0.0.1:{port}", server.pid
        finally:
            server.kill()
