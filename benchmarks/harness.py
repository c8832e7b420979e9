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
    usual = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
    names = filter(None, [os.environ.get("CHROMIUM"), *usual])
    path = next(filter(None, map(shutil.which, names)), None)
    return playwright.chromium.launch(
        executable_path=path, args=["--disable-background-networking"]
    )


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


@contextmanager
def running_app(
    *arguments: str, port: int = 0, module: str = "fisher_core"
) -> Iterator[tuple[str, int]]:
    """Yields the app's address, on loopback, and its process id."""
    port = port or free_port()
    with _serving([module, "app", "--port", str(port), *arguments], ROOT, "is at") as process:
        yield f"http://127.0.0.1:{port}", process


@contextmanager
def running_script(path: Path) -> Iterator[str]:
    """Any other Streamlit page, served as Streamlit itself serves it."""
    port = free_port()
    options = {"address": "127.0.0.1", "port": port, "headless": "true", "fileWatcherType": "none"}
    flags = [f"--server.{name}={value}" for name, value in options.items()]
    command = ["streamlit", "run", path.name, "--browser.gatherUsageStats=false", *flags]
    with _serving(command, path.parent, "URL"):
        yield f"http://127.0.0.1:{port}"


@contextmanager
def _serving(command: list[str], folder: Path, greeting: str) -> Iterator[int]:
    quiet = os.environ | {"STREAMLIT_LOGGER_LEVEL": "warning"}
    with subprocess.Popen(
        [sys.executable, "-m", *command], cwd=folder, env=quiet, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            if not any(greeting in line for line in server.stdout or []):
                raise RuntimeError("The app did not start.")
            yield server.pid
        finally:
            server.kill()
