import hashlib

import pytest

from fisher_core.classroom.codes import Brake
from fisher_core.classroom.exchange import Host, reply_to
from fisher_core.classroom.store import Store
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.recording import record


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
        teacher.do("start")
        teacher.code = teacher.screen()["invitation"]["code"]
        return teacher

    def student(self, teacher, nickname):
        student = self.browser(f"{teacher.code} {nickname!a}", teacher.code)
        student.do("join", nickname=nickname)
        return student


class Browser:
    def __init__(self, server, name, join):
        self.server, self.join, self.recording, self.step = server, join, None, 0
        self.key, self.client = hashlib.sha256(name.encode()).hexdigest(), "192.0.2.99"

    def send(self, *actions):
        host = Host(
            store=self.server.store,
            brake=self.server.brake,
            client=self.client,
            url="http://127.0.0.1:8501/class",
            addresses=lambda: self.server.addresses,
            link_to=lambda market: market,
            recording=self.recording,
        )
        request = {"key": self.key, "join": self.join, "step": self.step, "actions": list(actions)}
        return reply_to(request, host)

    def screen(self):
        return self.send()["screen"]

    def attempt(self, verb, **details):
        (outcome,) = self.send({"do": verb, "code": self.join, **details})["outcomes"]
        return outcome

    def do(self, verb, **details):
        outcome = self.attempt(verb, **details)
        assert "error" not in outcome
        return outcome["result"]

    def refused(self, verb, **details):
        return self.attempt(verb, **details)["error"]

    def value(self, *utilities):
        self.do("value", goods=self.screen()["goods"], utilities=list(utilities))

    def ask(self, step=0, kind="factor", market=EXAMPLES["picnic"].market, algorithm="basic"):
        self.recording, self.step = record(market, algorithm), step
        self.do("ask", step=step, kind=kind)
        return self.screen()["question"]["id"]


@pytest.fixture
def server(tmp_path):
    return Server(tmp_path / "data")


@pytest.fixture
def teacher(server):
    return server.teacher()
