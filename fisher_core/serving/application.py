"""What `app.py` puts around Streamlit, whichever command started it."""

import asyncio
import gc
import signal
import threading
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from starlette.middleware import Middleware

from fisher_core.serving.class_routes import Classroom, ClassRoutes
from fisher_core.serving.compression import CompressedFiles, files_in
from fisher_core.serving.server import allow_many_connections, announce, open_browser, settings
from fisher_core.serving.warming import warm_up


class Surroundings:
    def __init__(self, main_page: Path, option: Callable[[str], Any]) -> None:
        """`option` gives Streamlit's configuration."""
        self._main_page, self._option = main_page, option
        self._base = f"/{option('server.baseUrlPath').strip('/')}".rstrip("/")
        self._classroom = Classroom(option("server.address"))

    @property
    def middleware(self) -> list[Middleware]:
        front_end = _folder_of("streamlit") / "static"
        files = files_in(front_end / "static", f"{self._base}/static")
        files |= {f"{self._base}/assets/{name}": file for name, file in _assets().items()}
        # The assets count as named, so that the first chart does not wait for their compression.
        first_page = " ".join([(front_end / "index.html").read_text(encoding="utf-8"), *_assets()])
        return [
            Middleware(ClassRoutes, base=self._base, classroom=self._classroom),
            Middleware(CompressedFiles, files=files, first_page=first_page),
        ]

    @asynccontextmanager
    async def lifespan(self, _app: object) -> AsyncIterator[None]:
        warm_up(self._main_page)
        gc.freeze()  # what has loaded by now stays, so the collector need not look at it again
        allow_many_connections()
        _before_stopping(self._classroom.streams.close)
        scheme = "https" if self._option("server.sslCertFile") else "http"
        host, port = self._option("server.address") or "localhost", self._option("server.port")
        if settings.is_own_command:
            announce(scheme, host, port, self._base)
        if settings.is_own_command or not self._option("server.headless"):
            open_browser(scheme, host, port, self._base)
        yield


def _before_stopping(close: Callable[[], None]) -> None:
    """Uvicorn tells an app of Ctrl-C only once all responses are over, which no stream is."""
    loop = asyncio.get_running_loop()
    is_main = threading.main_thread() is threading.current_thread()
    for number in (signal.SIGINT, signal.SIGTERM) if is_main else ():
        if callable(stop := signal.getsignal(number)):

            def close_and_stop(*given: Any, stop: Callable[..., object] = stop) -> None:
                loop.call_soon_threadsafe(close)
                stop(*given)

            signal.signal(number, close_and_stop)


def _assets() -> dict[str, Path]:
    """The large files that the desk fetches when it needs them."""
    return {"plotly.min.js": _folder_of("plotly") / "package_data" / "plotly.min.js"}


def _folder_of(package: str) -> Path:
    spec = find_spec(package)
    assert spec and spec.origin
    return Path(spec.origin).parent
