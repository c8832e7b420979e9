"""The app over plain HTTP: its address, its compressed files and a class's routes."""

import asyncio
import gzip
import os
import re
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from benchmarks.phones import Phone, joined
from fisher_core.serving import compression, server
from tests.markets import ROOT


@pytest.fixture(scope="module")
def address():
    """The printed address of an app under a base path. Ctrl-C must end it without a word.

    A page is listening at that moment, and must not keep it running.
    """
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = str(probe.getsockname()[1])
    with subprocess.Popen(
        [sys.executable, "-m", "fisher_core", "app", "--port", port],
        cwd=ROOT,
        env=os.environ | {"STREAMLIT_SERVER_BASE_URL_PATH": "/econ/101/"},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as app:
        try:
            yield (printed := re.search(r"is at (\S+)", app.stdout.readline())[1])
            teacher = Phone(printed, view="page")
            teacher.do("start")
            with teacher.listening() as screens:
                assert next(screens)["screen"] == "teacher"
                if sys.platform != "win32":
                    app.send_signal(signal.SIGINT)
                    assert app.communicate(timeout=60) == ("", "")
        finally:
            app.kill()


def get(url, **headers):
    with build_opener(ProxyHandler({})).open(Request(url, headers=headers), timeout=60) as answer:
        return answer.read(), answer.headers


def test_the_printed_address_holds_the_base_path_and_answers(address):
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/econ/101", address)
    assert b"<title>" in get(address)[0]


def test_the_first_pages_scripts_arrive_whole_in_under_a_megabyte(address):
    names = re.findall(r'"\./(static/[^"]+\.(?:js|css))"', get(address)[0].decode())
    sent = 0
    for name in names:
        packed, headers = get(f"{address}/{name}", **{"Accept-Encoding": "br, gzip"})
        plain, usual = get(f"{address}/{name}")
        assert gzip.decompress(packed) == plain
        assert headers.get_content_type() == usual.get_content_type()
        assert headers["Cache-Control"] == usual["Cache-Control"]
        sent += len(packed)
    assert 100_000 < sent < 1_000_000


@pytest.mark.parametrize("rest", ["", "/", "?join=BCDFGH", "?join=BCDFGH&from=mail"])
def test_a_phones_page_is_one_small_response_at_the_released_addresses(address, rest):
    packed, _ = get(f"{address}/class{rest}", **{"Accept-Encoding": "gzip"})
    page = gzip.decompress(packed).decode()
    assert "Join a class" in page
    assert not re.search(r"<(script|link)[^>]*(src|href)=\"(?!data:)|@import", page)
    assert len(packed) < 30_000


def test_a_phone_hears_without_asking_until_the_class_ends(address):
    teacher = Phone(address, view="page")
    ada = joined(address, teacher.do("start")["code"], "Ada")
    with ada.listening() as screens:
        assert next(screens)["goods"] == []
        teacher.do("goods", text="Tea, Cake")
        assert next(screens)["goods"] == ["Tea", "Cake"]
        teacher.do("end")
        assert list(screens) == []


@pytest.mark.parametrize("route", ["act", "events"])
@pytest.mark.parametrize(
    ("kind", "body"),
    [("text/plain", b"{}"), ("application/json", b"{"), ("application/json", b'{"key": 1}')],
)
def test_a_request_that_no_page_sends_is_refused(address, route, kind, body):
    request = Request(f"{address}/class/{route}", body, {"Content-Type": kind})
    with pytest.raises(HTTPError, match="400"):
        build_opener(ProxyHandler({})).open(request, timeout=60)


def test_plotlys_script_is_served_compressed(address):
    packed, _ = get(f"{address}/assets/plotly.min.js?v=1", **{"Accept-Encoding": "gzip"})
    assert b"plotly.js v" in gzip.decompress(packed)[:100]


@pytest.mark.parametrize(
    ("host", "expected"),
    [
        ("0.0.0.0", ["http://127.0.0.1:8501/econ", "http://192.0.2.7:8501/econ"]),
        ("::1", ["http://[::1]:8501/econ"]),
    ],
)
def test_the_rooms_address_is_printed_only_when_the_room_is_served(
    host, expected, monkeypatch, capsys
):
    monkeypatch.setattr(server, "room_hosts", lambda: ["192.0.2.7", "198.51.100.1"])
    server.announce("http", host, 8501, "/econ")
    assert re.findall(r"http\S+", capsys.readouterr().out) == expected


@pytest.mark.parametrize(
    ("path", "headers", "compressed"),
    [
        ("/static/a.js", {"accept-encoding": "deflate, GZIP;q=0.5"}, True),
        ("/static/a.js", {"accept-encoding": "gzip;q=0, br"}, False),
        ("/static/a.js", {}, False),
        ("/static/missing.js", {"accept-encoding": "gzip"}, False),
        ("/static/../static/a.js", {"accept-encoding": "gzip"}, False),
    ],
)
def test_a_file_is_compressed_once_and_only_for_those_who_ask(
    tmp_path, monkeypatch, path, headers, compressed
):
    (tmp_path / "a.js").write_text("plain")
    made, bodies = [], []
    monkeypatch.setattr(compression, "_compress", lambda file: made.append(file) or b"small")

    async def send(message):
        bodies.extend([message["body"]] if "body" in message else [])

    async def streamlit(scope, receive, send):
        await send({"body": b"plain"})

    async def five_at_once():
        app = compression.CompressedFiles(streamlit, compression.files_in(tmp_path, "/static"))
        raw = [(name.encode(), value.encode()) for name, value in headers.items()]
        scope = {
            "type": "http",
            "method": "GET",
            "path": path,
            "headers": raw,
            "asgi": {"spec_version": "2.4"},
        }
        await asyncio.gather(*[app(scope, None, send) for _ in range(5)])

    with ThreadPoolExecutor() as pool:  # the browser tests leave a loop running in this thread
        pool.submit(asyncio.run, five_at_once()).result()
    assert (bodies, len(made)) == ([b"small" if compressed else b"plain"] * 5, compressed)
