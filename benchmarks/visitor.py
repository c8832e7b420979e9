"""A visitor without a browser, who speaks Streamlit's protocol as the page's desk would."""

import asyncio
import json
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from fisher_core.answers.messages import Ask

PATIENCE = 600
"""Seconds to wait for the server's next message."""

Parts = dict[str, dict[str, Any]]
"""What the page's parts were sent, by their kind, such as "reply" and "player"."""


class Visitor:
    def __init__(self, socket: ClientConnection) -> None:
        self._socket, self._desk, self._serial = socket, "", 0
        self._cached: set[str] = set()  # as a browser tells the server what it need not send again

    async def open(self, query: str) -> Parts:
        """Load the main page from a link."""
        request = BackMsg()
        request.rerun_script.query_string = query
        return await self._answer(request)

    async def ask(self, ask: Ask) -> Parts:
        """Tell the open page of a new place."""
        request, self._serial = BackMsg(), self._serial + 1
        state = json.dumps({"ask": ask | Ask(page="", serial=self._serial)})
        request.rerun_script.widget_states.widgets.add(id=self._desk, json_value=state)
        return await self._answer(request)

    async def _answer(self, request: BackMsg) -> Parts:
        request.rerun_script.cached_message_hashes.extend(self._cached)
        await self._socket.send(request.SerializeToString())
        parts: Parts = {}
        while True:
            data = await asyncio.wait_for(self._socket.recv(decode=False), PATIENCE)
            message = ForwardMsg.FromString(data)
            if message.WhichOneof("type") == "script_finished":
                return parts
            element = message.delta.new_element
            if element.WhichOneof("type") == "exception":
                raise RuntimeError("The page failed.")
            if element.bidi_component.component_name == "fisher_desk":
                self._desk = element.bidi_component.id
                self._cached.add(message.hash)
            elif element.bidi_component.component_name == "fisher_part":
                part = json.loads(element.bidi_component.json)
                parts[part["kind"]] = part


@asynccontextmanager
async def visitor_of(address: str) -> AsyncIterator[Visitor]:
    stream = f"ws{address.removeprefix('http')}/_stcore/stream"
    async with connect(stream, max_size=None, proxy=None, ping_interval=None) as socket:
        yield Visitor(socket)
