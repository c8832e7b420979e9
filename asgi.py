"""The app as `fisher-market app` serves it: compressed, and warm for its first visitor."""

import gc
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware

from fisher_core.serving.compression import CompressedFiles
from fisher_core.serving.server import announce
from fisher_core.serving.warming import warm_up

MAIN_PAGE = Path(__file__).resolve().with_name("app.py")
FRONT_END = Path(st.__file__).with_name("static")
BASE_PATH = f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")


@asynccontextmanager
async def lifespan(_: st.App) -> AsyncIterator[None]:
    warm_up(MAIN_PAGE)
    gc.freeze()  # what has loaded by now stays, so the collector need not look at it again
    announce(
        scheme="https" if st.get_option("server.sslCertFile") else "http",
        host=st.get_option("server.address"),
        port=st.get_option("server.port"),
        path=BASE_PATH,
    )
    yield


compression = Middleware(
    CompressedFiles,
    folder=FRONT_END / "static",
    prefix=f"{BASE_PATH}/static",
    first_page=(FRONT_END / "index.html").read_text(encoding="utf-8"),
)
app = st.App(MAIN_PAGE, lifespan=lifespan, middleware=[compression])
