"""A class held in real browsers: a teacher, three phones, and a server that is restarted."""

import csv
import re
from contextlib import ExitStack

import pytest

from benchmarks.harness import running_app
from tests.browser.actions import serious_faults

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
MARKUP = "<img src=x>"
SLOW_LINE = """() => {
    const [{ send }, queue] = [WebSocket.prototype, []];
    window.delay = 600;
    WebSocket.prototype.send = function (data) {
        queue.push(data.slice());
        setTimeout(() => send.call(this, queue.shift()), window.delay);
    };
}"""


class Server:
    def __init__(self):
        self.running, self.port = ExitStack(), 0

    def start(self):
        self.address, _ = self.running.enter_context(running_app(port=self.port))
        self.port = int(self.address.rpartition(":")[2])

    def stop(self):
        self.running.close()


@pytest.fixture
def server(browser, tmp_path, monkeypatch):
    monkeypatch.setenv("FISHER_MARKET_DATA", str(tmp_path / "data"))
    server = Server()
    server.start()
    yield server
    server.stop()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).locator("visible=true").last.click()


def rate(phone, **worth):
    for good, value in worth.items():
        phone.get_by_role("group", name=good).get_by_label(str(value), exact=True).check()


def guess(phone, x):
    phone.get_by_label("x =").fill(x)
    press(phone, "Send")


def requests_in(page, milliseconds):
    return page.evaluate(
        """async (wait) => {
            let sent = 0;
            const { send } = WebSocket.prototype;
            WebSocket.prototype.send = function (data) { sent++; send.call(this, data); };
            await new Promise((done) => setTimeout(done, wait));
            WebSocket.prototype.send = send;
            return sent;
        }""",
        milliseconds,
    )


def test_a_class_goes_through_both_activities_and_a_restart(server, visit, expect, tmp_path):
    teacher = visit(f"{server.address}/class?algorithm=basic", ".entrance")
    assert not (tmp_path / "data").exists()
    press(teacher, "Start a class")
    expect(teacher.locator(".closed code")).to_contain_text(f"{server.port} --host 0.0.0.0")
    teacher.get_by_text("Phones cannot connect?").click()
    teacher.get_by_label("Address for the room").fill("127.0.0.1")
    press(teacher, "Use")
    link = teacher.locator(".invitation img").get_attribute("data-link")
    code = teacher.locator(".class-code").inner_text()
    assert link == f"{server.address}/class?join={code}"

    # Two scan the code, and one types it.
    ada, ben = visit(link, ".entrance", **PHONE), visit(link, ".entrance", **PHONE)
    cleo = visit(f"{server.address}/class", ".entrance", **PHONE)
    cleo.get_by_label("Code").fill(code.lower())
    phones = {"Ada": ada, MARKUP: ben, "=Cleo": cleo}
    for nickname, phone in phones.items():
        phone.get_by_label("Nickname").fill(nickname)
        press(phone, "Join")
        expect(phone.locator(".who")).to_contain_text(f"{nickname} · class {code}")
    teacher.get_by_text("3 students").click()
    expect(teacher.locator(".roster bdi")).to_have_text(list(phones))

    # Our own market. Ada is done before the restart, Ben sends during it, and Cleo is halfway.
    teacher.get_by_label("Name 2 to 8 goods").fill("Tea, Cake")
    press(teacher, "Ask what they are worth")
    rate(ada, Tea=8, Cake=2)
    press(ada, "Send")
    rate(cleo, Tea=1)
    press(cleo, "Send")
    expect(cleo.get_by_text("Cake: choose a number")).to_be_visible()
    rate(ben, Tea=8, Cake=2)
    expect(teacher.locator(".counter")).to_have_text("1 of 3 has answered")
    assert serious_faults(ben, ".fisher-class") == serious_faults(teacher, ".fisher-class") == []
    server.stop()
    press(ben, "Send")
    expect(ben.get_by_text("Sending…")).to_be_visible()
    ben.goto("about:blank")
    server.start()
    ben.goto(link)
    rate(cleo, Cake=5)
    press(cleo, "Send")
    expect(teacher.locator(".counter")).to_have_text("3 of 3 have answered")
    teacher.evaluate(SLOW_LINE)  # so that the page changes while it would be polling
    press(teacher, "Open the market")
    expect(teacher.get_by_label(f"{MARKUP}, Tea", exact=True)).to_have_value("8")
    teacher.get_by_role("link", name="Class").click()
    teacher.get_by_text("The market was made with 3 buyers.").wait_for()
    teacher.evaluate("window.delay = 0")

    # Ask the room. Each good's supply starts at 1/2, and Cleo's 100 buys all the Cake at x = 200.
    press(teacher, "Present")
    press(teacher, "At what x?")
    guess(ada, "3")
    expect(ada.get_by_text("Your answer: x = 3.")).to_be_visible()
    guess(ada, "200")
    guess(ben, "400/2")
    cleo.get_by_label("x =").wait_for()
    cleo.context.set_offline(True)
    guess(cleo, "400")
    room = teacher.locator(".room")
    expect(room.locator(".counter")).to_have_text("2 of 3 have answered")
    cleo.context.set_offline(False)
    expect(room.locator(".counter")).to_have_text("3 of 3 have answered")
    expect(ada.get_by_text("Your answer: x = 200.")).to_be_visible()
    expect(room).not_to_contain_text("200")
    press(teacher, "Show the tally")
    expect(room.locator(".votes span")).to_have_text(["x = 200", "x = 400"])
    expect(room.locator(".votes b")).to_have_text(["2", "1"])
    press(teacher, "Show the answer")
    expect(room.locator(".votes.right span")).to_have_text("✓ x = 200")
    expect(ben.locator(".verdict")).to_contain_text("✓ Right")
    expect(cleo.locator(".verdict")).to_contain_text("Too high")

    # Ada and Ben share the 3 units of Tea, and Cleo has the Cake.
    teacher.keyboard.press("End")
    for phone, bought in (ada, "Tea 1.5 100"), (ben, "Tea 1.5 100"), (cleo, "Cake 3 100"):
        row = phone.locator(".basket table").first.locator("tr").last
        expect(row.locator("th, td")).to_have_text(bought.split())
        expect(phone.get_by_text("No other basket would please you more.")).to_be_visible()

    key = teacher.evaluate("JSON.parse(localStorage['fisher kept'])['class key']")
    assert re.fullmatch("[0-9a-f]{64}", key)
    assert key not in teacher.url + teacher.content()
    teacher.goto(f"{server.address}/class")
    press(teacher, "End the class…")
    with teacher.expect_download() as download:
        press(teacher, "Answers as CSV")
    with download.value.path().open(encoding="utf-8-sig") as file:
        answers = [(row["Nickname"], row["Right"]) for row in csv.DictReader(file)]
    assert answers == [("Ada", "1"), (MARKUP, "1"), ("'=Cleo", "0")]
    assert requests_in(teacher, 1500) > 0
    press(teacher, "End and delete")
    expect(ada.get_by_text(f"There is no class {code}.")).to_be_visible()
    expect(teacher.get_by_role("button", name="Start a class")).to_be_visible()
    assert requests_in(teacher, 1500) == requests_in(ada, 1500) == 0
