"""A real server and a real Chromium, for the browser tests and the benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parents[2]
PROJECTOR = {"width": 1366, "height": 768}


def launch_chromium(playwright):
    """The one named by CHROMIUM, or one on the PATH, or else Playwright's own."""
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    return playwright.chromium.launch(
        executable_path=path, args=["--disable-background-networking"]
    )


@contextmanager
def running_app(*arguments):
    """Yields the app's address and its process."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "fisher_core", "app", "--port", str(port), *arguments]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as server:
        try:
            if "is at" not in server.stdout.readline():
                raise RuntimeError("The app did not start.")
            yield f"http://127.0.0.1:{port}", server
        finally:
            server.kill()
