"""The recipe of docs/hosting.md, on loopback: either process may stop, and no work is lost."""

import re
import shutil
import socket
import subprocess
import time
from contextlib import ExitStack

import pytest

from benchmarks.harness import free_port, running_app
from benchmarks.phones import Phone, joined
from fisher_core import read_market
from tests.browser.actions import PHONE, field, press, prices, type_in, upload
from tests.markets import DATA, ROOT

AROUND = """
daemon off; master_process off; pid nginx.pid; events {{}}
http {{
    access_log off;
    client_body_temp_path .; proxy_temp_path .;
    fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
    {recipe}
}}
"""


class Process:
    def __init__(self):
        self.port, self._running = free_port(), ExitStack()

    def start(self):
        self._running.enter_context(running_app(port=self.port))

    def kill(self):
        self._running.close()


@pytest.fixture
def site(browser, tmp_path, monkeypatch):
    """Yields the address, and the two processes, of which only the first has been started."""
    if not shutil.which("nginx"):
        pytest.skip("the hosting test needs nginx")
    monkeypatch.setenv("FISHER_MARKET_DATA", str(tmp_path / "data"))
    monkeypatch.setenv("STREAMLIT_SERVER_BASE_URL_PATH", "econ101")
    port, first, second = free_port(), Process(), Process()
    page = (ROOT / "docs" / "hosting.md").read_text(encoding="utf-8")
    changes = {
        "listen 80": f"listen 127.0.0.1:{port}",
        ":8501;": f":{first.port};",
        ":8502;": f":{second.port};",
        "location / ": "location /econ101 ",
    }
    recipe = re.search(r"```nginx\n(.*?)```", page, re.DOTALL)[1]
    for old, new in changes.items():
        assert old in recipe
        recipe = recipe.replace(old, new)
    (tmp_path / "nginx.conf").write_text(AROUND.format(recipe=recipe))
    command = ["nginx", "-p", tmp_path, "-c", "nginx.conf", "-e", "error.log"]
    with subprocess.Popen(command) as nginx, ExitStack() as stack:
        for stop in (nginx.terminate, first.kill, second.kill):
            stack.callback(stop)
        first.start()
        wait_until_listening(port)
        yield f"http://127.0.0.1:{port}/econ101", first, second


def wait_until_listening(port):
    for _ in range(100):
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.1)
    pytest.fail("nginx did not start")


def rate(phone, **worth):
    for good, value in worth.items():
        phone.get_by_role("group", name=good).get_by_label(str(value), exact=True).check()
    press(phone, "Send")


def downloaded(page):
    press(page, "Export")
    page.get_by_role("radiogroup").get_by_text("The numbers").click()
    with page.expect_download() as download:
        page.get_by_role("dialog").get_by_role("button", name="Market as CSV").click()
    page.keyboard.press("Escape")
    page.get_by_role("dialog").wait_for(state="hidden")
    return read_market(download.value.path())


def test_either_process_may_stop_while_a_student_edits_and_a_class_runs(site, visit, expect):
    address, first, second = site
    student = visit(f"{address}/?example=two-by-two&algorithm=basic&step=99")
    teacher = visit(f"{address}/class", ".entrance")
    press(teacher, "Start a class")
    link = f"{address}/class?join={teacher.locator('.class-code').inner_text()}"
    ada, ben = visit(link, ".entrance", **PHONE), visit(link, ".entrance", **PHONE)
    for nickname, phone in {"Ada": ada, "Ben": ben}.items():
        phone.get_by_label("Nickname").fill(nickname)
        press(phone, "Join")
        expect(phone.locator(".who")).to_contain_text(nickname)
    teacher.get_by_label("Name 2 to 8 goods").fill("Tea, Cake")
    press(teacher, "Ask what they are worth")
    rate(ada, Tea=8, Cake=2)
    expect(teacher.locator(".counter")).to_have_text("1 of 2 has answered")
    second.start()

    # A page would also get by with asking, so check that events do pass, and from either process.
    other = Phone(f"http://127.0.0.1:{second.port}/econ101", view="page")
    with joined(address, other.do("start")["code"], "Cleo").listening() as screens:
        assert next(screens)["goods"] == []
        for process, goods in (first, ["A", "B"]), (second, ["C", "D"]):
            other.address = f"http://127.0.0.1:{process.port}/econ101"
            other.do("goods", text=",".join(goods))
            assert next(screens)["goods"] == goods

    # Ben, who likes both goods alike, buys some of each, so they share the money evenly.
    type_in(student, "Ada, Budget", "5")
    first.kill()
    type_in(student, "Ben, Budget", "9")
    rate(ben, Tea=1, Cake=5)
    expect(prices(student)).to_have_text(["7", "7"])
    expect(teacher.locator(".counter")).to_have_text("2 of 2 have answered")

    # The first is back, but every tab is still connected to the second.
    first.start()
    assert downloaded(student).budgets == (5, 9)
    upload(student, DATA / "picnic.csv")
    expect(field(student, "Eli, Budget")).to_have_value("6")

    second.kill()
    type_in(student, "Eli, Budget", "5")
    press(teacher, "Open the market")
    expect(field(teacher, "Ada, Tea")).to_have_value("8")
    expect(field(teacher, "Ben, Cake")).to_have_value("5")
    teacher.keyboard.press("End")
    expect(ben.locator(".basket table").first).to_contain_text("Cake")
    assert downloaded(student).budgets == (10, 12, 2, 6, 5)
