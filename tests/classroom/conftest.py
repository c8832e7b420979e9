import base64
import csv
import hashlib
import io
import json

import openpyxl
import pytest

from fisher_core import read_market
from fisher_core.answers.place import read_place
from fisher_core.classroom.codes import Brake
from fisher_core.classroom.exchange import Host, read_request, reply_to
from fisher_core.classroom.news import Listener, note_present
from fisher_core.classroom.store import Store
from fisher_core.classroom.turns import MustWait
from fisher_core.formats.draft import cells_of
from fisher_core.teaching.examples import EXAMPLES

STUDENTS_VERBS = {"join", "claim", "value", "answer"}
LAST = 10**6


class Server:
    """A folder, a clock to set, and the browsers that speak to them."""

    def __init__(self, folder):
        self.folder, self.now, self.addresses = folder, 1e9, ["http://192.0.2.7:8501"]
        self.restart()

    def restart(self):
        self.store, self.brake = Store(self.folder, lambda: self.now), Brake(lambda: self.now)

    def browser(self, name, join=""):
        return Browser(self, name, join)

    def teacher(self, name="teacher"):
        teacher = self.browser(name)
        teacher.view = "page"
        teacher.do("start")
        teacher.code = teacher.screen()["code"]
        return teacher

    def student(self, teacher, nickname):
        student = self.browser(f"{teacher.code} {nickname!a}", teacher.code)
        student.do("join", nickname=nickname)
        return student


class Browser:
    def __init__(self, server, name, join):
        self.server, self.join, self.view, self.waits = server, join, "phone", 0
        self.key, self.client = hashlib.sha256(name.encode()).hexdigest(), "192.0.2.99"

    def request(self, actions=(), view=None):
        about = {"key": self.key, "view": view or self.view, "url": "http://127.0.0.1:8501/class"}
        sent = json.dumps({**about, "join": self.join, "actions": actions})
        return read_request(json.loads(sent))

    def send(self, *actions, view=None):
        """Counts the turns that it waits for."""
        server = self.server
        host = Host(server.store, server.brake, self.client, lambda _: server.addresses)
        while True:
            try:
                return json.loads(json.dumps(reply_to(self.request(actions, view), host)))
            except MustWait as wait:
                host, self.waits = host._replace(turns=[*host.turns, wait.turn]), self.waits + 1

    def screen(self):
        return self.send()["screen"]

    def stay(self, seconds=10):
        """Keep the page open."""
        note_present(self.server.store, [Listener(self.request())], seconds)

    def attempt(self, verb, **details):
        code = {"code": self.join} if verb in STUDENTS_VERBS else {}
        (outcome,) = self.send({"do": verb, **code, **details})["outcomes"]
        return outcome

    def do(self, verb, **details):
        outcome = self.attempt(verb, **details)
        assert "error" not in outcome
        return outcome["result"]

    def refused(self, verb, **details):
        return self.attempt(verb, **details)["error"]

    def value(self, *utilities):
        self.do("value", goods=self.screen()["goods"], utilities=list(utilities))

    # A teacher's

    def question(self):
        return self.send(view="room")["screen"]["question"]

    def roster(self):
        """The id of each student, by nickname."""
        return {name: id for id, name, removed, _ in self.screen()["roster"] if not removed}

    def ask(self, step=0, kind="factor", market=EXAMPLES["picnic"].market, algorithm="basic"):
        return self.do("ask", question={**run_of(market, algorithm), "step": step, "kind": kind})

    def open_market(self):
        order = self.do("market")
        address = {key: value for key, value in order["changes"].items() if value}
        return read_place(address, large=order["large"]).market

    def follow(self, market, step=LAST, algorithm="scaling"):
        return self.do("follow", run=run_of(market, algorithm), step=step)

    def file(self, name):
        return base64.b64decode(self.do("download", file=name)["content"])

    def market(self):
        return read_market(self.file("market.csv"))

    def answers(self, *columns):
        rows = csv.DictReader(io.StringIO(self.file("answers.csv").decode("utf-8-sig")))
        return [tuple(row[column] for column in columns) for row in rows]

    def totals(self):
        return list(openpyxl.load_workbook(io.BytesIO(self.file("answers.xlsx")))["Totals"].values)


def run_of(market, algorithm):
    return {"sheet": {"title": market.title, "cells": cells_of(market)}, "algorithm": algorithm}


@pytest.fixture
def server(tmp_path):
    return Server(tmp_path / "data")


@pytest.fixture
def teacher(server):
    return server.teacher()
