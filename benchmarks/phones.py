"""Phones without browsers. They speak to a class's routes as `browser/classroom/link.js` does."""

import json
import secrets
from collections.abc import Iterator
from contextlib import closing, contextmanager
from http.client import HTTPConnection, HTTPResponse
from typing import Any
from urllib.parse import urlsplit

Screen = dict[str, Any]

PATIENCE = 120
"""Seconds to wait for the server."""


class Phone:
    """`address` is the app's. With no `code` and the `view` "page", it is a teacher's browser."""

    def __init__(self, address: str, code: str = "", view: str = "phone") -> None:
        self.address, self.code, self.view = address, code, view
        self.key = secrets.token_hex(32)

    def open(self) -> Screen:
        """Fetch the page, and ask what it should show."""
        url = urlsplit(self.address)
        with closing(HTTPConnection(url.netloc, timeout=PATIENCE)) as connection:
            path = f"{url.path}/class?join={self.code}"
            connection.request("GET", path, headers={"Accept-Encoding": "gzip"})
            connection.getresponse().read()
        return self.do()

    def do(self, verb: str = "", **details: object) -> Screen:
        """Carry out an action, if one is named, and return the screen."""
        own = {"code": self.code} if self.code else {}
        with self._post("act", [{"do": verb, **own, **details}] if verb else []) as response:
            reply = json.load(response)
        if reply["trouble"] or any("error" in outcome for outcome in reply["outcomes"]):
            raise RuntimeError(f"The server refused: {reply['trouble'] or reply['outcomes']}")
        return dict(reply["screen"])

    def answer(self, **answer: object) -> Screen:
        """Answer the open question, with a `choice`, a `text`, or `goods` and `buyers`."""
        return self.do("answer", question=self.do()["question"]["id"], answer=answer)

    @contextmanager
    def listening(self) -> Iterator[Iterator[Screen]]:
        """The screens that the server sends, starting with the present one."""
        with self._post("events", []) as response:
            yield (json.loads(line[5:])["screen"] for line in response if line.startswith(b"data:"))

    @contextmanager
    def _post(self, route: str, actions: list[Screen]) -> Iterator[HTTPResponse]:
        url = urlsplit(f"{self.address}/class")
        about = {"key": self.key, "view": self.view, "url": url.geturl(), "join": self.code}
        body = json.dumps({**about, "actions": actions}).encode()
        with closing(HTTPConnection(url.netloc, timeout=PATIENCE)) as connection:
            headers = {"Content-Type": "application/json"}
            connection.request("POST", f"{url.path}/{route}", body, headers)
            with connection.getresponse() as response:
                yield response


def joined(address: str, code: str, nickname: str) -> Phone:
    phone = Phone(address, code)
    phone.do("join", nickname=nickname)
    return phone
