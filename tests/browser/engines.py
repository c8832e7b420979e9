"""The system's own Firefox and WebKit, which Playwright cannot drive: it needs patched builds."""

import json
import os
import shutil
import signal
import subprocess
import time
import urllib.error
import urllib.request
from contextlib import ExitStack, contextmanager

from benchmarks.harness import free_port

ENTER, RIGHT = "\ue007", "\ue014"
PATIENCE = 120

STEADY_SPOT = """(selector, text) => {
  const node = [...document.querySelectorAll(selector)].find(
    (one) => one.getClientRects().length && one.textContent.includes(text),
  );
  if (!node) return null;
  node.scrollIntoView({ block: "nearest" });
  const { x, y, width, height } = node.getBoundingClientRect();
  const spot = [x + width / 2, y + height / 2].map(Math.round);
  const before = node.lastSpot;
  node.lastSpot = `${spot}`;
  return before === `${spot}` && node.contains(document.elementFromPoint(...spot)) && spot;
}"""


def eventually(attempt, what):
    """The first true result."""
    deadline = time.monotonic() + PATIENCE
    while not (result := attempt()):
        assert time.monotonic() < deadline, what()
        time.sleep(0.1)
    return result


@contextmanager
def started(command, folder, **environment):
    """With a home of its own, and ended with all its children."""
    names = ("HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME")
    environment = os.environ | dict.fromkeys(names, str(folder)) | environment
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, env=environment, start_new_session=True, **quiet) as process:
        try:
            yield
        finally:
            os.killpg(process.pid, signal.SIGTERM)


class Engine(ExitStack):
    """What a smoke test needs. Each engine gives `go`, `evaluate` and `perform`."""

    @classmethod
    def missing(cls):
        return [name for name in cls.PROGRAMS if not shutil.which(name)]

    def wait(self, expression):
        def failure():
            page = self.evaluate("[location.href, document.body.innerText]")
            return f"{expression} stays false on {page}"

        return eventually(lambda: self.evaluate(expression), failure)

    def read(self, selector, text=""):
        node = f"document.querySelector({json.dumps(selector)})"
        self.wait(f"{node}?.textContent.includes({json.dumps(text)})")

    def click(self, selector, text=""):
        """Once it has stood still for a moment, with nothing in front of it."""
        x, y = self.wait(f"({STEADY_SPOT})({json.dumps(selector)}, {json.dumps(text)})")
        presses = [{"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp")]
        moves = [{"type": "pointerMove", "x": x, "y": y}, *presses]
        self.perform([{"type": "pointer", "id": "mouse", "actions": moves}])

    def type(self, keys):
        presses = [{"type": kind, "value": key} for key in keys for kind in ("keyDown", "keyUp")]
        self.perform([{"type": "key", "id": "keyboard", "actions": presses}])


class Firefox(Engine):
    """By WebDriver BiDi, which Firefox speaks itself."""

    PROGRAMS = ("firefox-esr",)

    def start(self, folder):
        from websockets.sync.client import connect

        def connected():
            try:
                return connect(f"ws://127.0.0.1:{port}/session", max_size=None, proxy=None)
            except OSError:
                return None

        port, self.count = free_port(), 0
        # Nothing listens at this proxy, and loopback does not use one: Firefox cannot call home.
        preferences = {"type": 1, "socks": "127.0.0.1", "socks_port": free_port()}
        lines = [f'user_pref("network.proxy.{k}", {v!r});' for k, v in preferences.items()]
        (folder / "user.js").write_text("\n".join(lines))
        options = ["--headless", "--no-remote", f"--remote-debugging-port={port}"]
        self.enter_context(started(["firefox-esr", *options, "--profile", folder], folder))
        self.socket = self.enter_context(eventually(connected, lambda: "Firefox did not start"))
        self.call("session.new", capabilities={})
        self.tab = self.call("browsingContext.create", type="tab")["context"]

    def call(self, method, **params):
        self.count += 1
        self.socket.send(json.dumps({"id": self.count, "method": method, "params": params}))
        while (message := json.loads(self.socket.recv(PATIENCE))).get("id") != self.count:
            pass
        assert "result" in message, message
        return message["result"]

    def go(self, address, width, height):
        size = {"width": width, "height": height}
        self.call("browsingContext.setViewport", context=self.tab, viewport=size)
        self.call("browsingContext.navigate", context=self.tab, url=address, wait="complete")

    def evaluate(self, expression):
        done = self.call(
            "script.evaluate",
            expression=f"JSON.stringify(({expression}) ?? null)",
            target={"context": self.tab},
            awaitPromise=False,
        )
        assert "result" in done, done
        return json.loads(done["result"]["value"])

    def perform(self, actions):
        self.call("input.performActions", context=self.tab, actions=actions)


class WebKit(Engine):
    """By WebDriver, on a virtual screen."""

    PROGRAMS = ("WebKitWebDriver", "xvfb-run")

    def start(self, folder):
        def is_up():
            try:
                return self.call("/status")
            except urllib.error.URLError:
                return None

        port = free_port()
        self.address = f"http://127.0.0.1:{port}"
        command = ["xvfb-run", "-a", "-s", "-screen 0 1600x1000x24", "WebKitWebDriver"]
        self.enter_context(started([*command, f"--port={port}"], folder, TMPDIR=str(folder)))
        eventually(is_up, lambda: "WebKit did not start")
        session = self.call("/session", capabilities={})["sessionId"]
        self.address += f"/session/{session}"

    def call(self, path, **body):
        request = urllib.request.Request(self.address + path, body and json.dumps(body).encode())
        request.data = request.data or None
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            with direct.open(request, timeout=PATIENCE) as response:
                return json.load(response)["value"]
        except urllib.error.HTTPError as error:
            raise AssertionError(error.read()) from None

    def go(self, address, width, height):
        self.call("/window/rect", width=width, height=height)
        self.call("/url", url=address)

    def evaluate(self, expression):
        return self.call("/execute/sync", script=f"return ({expression}) ?? null", args=[])

    def perform(self, actions):
        self.call("/actions", actions=actions)
