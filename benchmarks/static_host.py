"""A plain web host on loopback, as unhelpful as a course page can be."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path


class Files(SimpleHTTPRequestHandler):
    def guess_type(self, path: object) -> str:
        """Moodle knows neither of these."""
        wrong = str(path).endswith((".wasm", ".mjs"))
        return "application/octet-stream" if wrong else super().guess_type(str(path))

    def handle(self) -> None:
        with suppress(ConnectionError):  # a page may close while it loads
            super().handle()

    def log_message(self, format: str, *args: object) -> None:
        pass


@contextmanager
def hosting(folder: Path, port: int = 0, handler: type[Files] = Files) -> Iterator[str]:
    """Yields the address of the folder, which is a subfolder of the host."""
    files = partial(handler, directory=str(folder.parent))
    with ThreadingHTTPServer(("127.0.0.1", port), files) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/{folder.name}"
        finally:
            server.shutdown()
