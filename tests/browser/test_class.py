"""Classes held in real browsers. Most of the forty students are phones without one."""

import csv
import json
import re
import time
from contextlib import ExitStack

import pytest

from benchmarks.harness import running_app, running_script
from benchmarks.phones import Phone, joined
from tests.browser.actions import PHONE, player, serious_faults, type_in
from tests.classroom.released import BROWSERS, CODE, store_released_class
from tests.markets import ROOT

MARKUP = "<img src=x>"
FILL_STORAGE = """
for (let size = 2 ** 20, k = 0; size >= 1; k++) {
    try { localStorage.setItem(`${k}`, "x".repeat(size)); } catch { size /= 2; }
}
"""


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


def join(phone, nickname):
    phone.get_by_label("Nickname").fill(nickname)
    press(phone, "Join")


def worth(phone, good, value):
    return phone.get_by_role("group", name=good).get_by_label(str(value), exact=True)


def rate(phone, **worths):
    for good, value in worths.items():
        worth(phone, good, value).check()


def guess(phone, x):
    phone.get_by_label("x =").fill(x)
    press(phone, "Send")


def bought(phone):
    return phone.locator(".basket table").first.locator("tr").last.locator("th, td")


def test_a_class_of_forty_goes_through_both_activities_and_a_restart(
    server, visit, expect, tmp_path
):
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

    # Two scan the code, and one types it. Five seats are taken for a joke.
    ada, ben = visit(link, ".entrance", **PHONE), visit(link, ".entrance", **PHONE)
    cleo = visit(f"{server.address}/class", ".entrance", **PHONE)
    cleo.get_by_label("Code").fill(code.lower())
    for nickname, phone in {"Ada": ada, MARKUP: ben, "=Cleo": cleo}.items():
        join(phone, nickname)
        expect(phone.locator(".who")).to_contain_text(f"{nickname} · class {code}")
    others = [joined(server.address, code, f"Student {k}") for k in range(37)]
    for k in range(5):
        joined(server.address, code, f"Joke {k}")
    teacher.get_by_text("45 students").click()
    teacher.get_by_label("Find a name").fill("joke")
    press(teacher, "All")
    press(teacher, "Remove 5")
    teacher.get_by_text("40 students").click()

    # Our own market. A good is added while Ada is done and Cleo is halfway.
    goods = teacher.get_by_label("Name 2 to 8 goods")
    goods.fill("Tea, Pie")
    press(teacher, "Ask what they are worth")
    rate(ada, Tea=8, Pie=0)
    press(ada, "Send")
    rate(cleo, Tea=1)
    expect(teacher.locator(".counter")).to_have_text("1 of 40 has answered")
    goods.fill("Cake, Tea, Pie")
    goods.press("Enter")
    expect(ada.get_by_text("Rate Cake too.")).to_be_visible()
    rate(ada, Cake=2)
    press(ada, "Send")
    rate(cleo, Cake=5)
    expect(worth(cleo, "Tea", 1)).to_be_checked()
    press(cleo, "Send")
    expect(cleo.get_by_text("Pie: choose a number")).to_be_visible()
    rate(ben, Cake=2, Tea=8, Pie=0)
    for k, other in enumerate(others):
        utilities = [2, 8, 0] if k < 28 else [5, 1, 0]
        other.do("value", goods=["Cake", "Tea", "Pie"], utilities=utilities)
    expect(teacher.locator(".counter")).to_have_text("38 of 40 have answered")
    assert serious_faults(ben, "body") == serious_faults(teacher, ".fisher-class") == []

    # Ben sends while the server is down, and closes the page.
    server.stop()
    press(ben, "Send")
    expect(ben.get_by_text("Sending…")).to_be_visible()
    ben.goto("about:blank")
    server.start()
    ben.goto(link)
    rate(cleo, Pie=0)
    press(cleo, "Send")
    expect(teacher.locator(".counter")).to_have_text("40 of 40 have answered")
    press(teacher, "Open the market")
    expect(ada.locator(".standing")).to_contain_text("Your best buy is Tea.")

    # Ask the room. The supplies start at 1/2 each, and ten buyers' 1000 buy the Cake at x = 2000.
    press(teacher, "Present")
    press(teacher, "At what x?")
    room, counter = teacher.locator(".room"), teacher.locator(".room .counter")
    guess(ada, "3")
    expect(ada.get_by_text("Your answer: x = 3.")).to_be_visible()
    guess(ada, "4000/2")
    for k, other in enumerate(others):
        other.answer(text="2000" if k < 12 else "4000")
    cleo.get_by_label("x =").wait_for()
    cleo.context.set_offline(True)
    guess(cleo, "4000")
    expect(counter).to_have_text("38 of 40 have answered")
    cleo.context.set_offline(False)
    expect(counter).to_have_text("39 of 40 have answered")
    expect(ada.get_by_text("Your answer: x = 4000/2.")).to_be_visible()
    expect(room).not_to_contain_text("2000")
    teacher.keyboard.press("PageDown")
    expect(room.locator(".votes span")).to_have_text(["x = 4000", "x = 2000"])
    expect(room.locator(".votes b")).to_have_text(["26", "13"])

    # They discuss it and vote again, and the teacher reloads.
    press(teacher, "Vote again")
    expect(ada.get_by_label("x =")).to_have_value("")
    guess(ada, "2000")
    guess(cleo, "4000")
    for other in others[1:]:
        other.answer(text="2000")
    teacher.reload()
    expect(counter).to_have_text("38 of 40 have answered")
    teacher.keyboard.press("PageDown")
    teacher.keyboard.press("PageDown")
    expect(room.locator(".votes.right span")).to_have_text("✓ x = 2000")
    expect(room.locator(".votes b")).to_have_text(["13", "37", "26", "1"])
    others[0].answer(text="2000")
    expect(room.locator(".late")).to_have_text("1 late, not counted")
    expect(counter).to_have_text("37 of 38 right")
    expect(ada.locator(".question .verdict")).to_contain_text("✓ Right")
    expect(cleo.locator(".question .verdict")).to_contain_text("Too high")
    expect(player(teacher)).to_have_attribute("data-step", "0")
    teacher.keyboard.press("PageDown")
    teacher.keyboard.press("PageDown")
    expect(player(teacher)).to_have_attribute("data-step", "2")
    expect(cleo.locator(".standing")).to_contain_text("❄ You are frozen")
    expect(cleo.locator(".standing")).to_contain_text("You have 0 of your 100 coins left.")
    expect(ada.locator(".standing")).to_contain_text("↑ You are active")

    # Ben's phone dies, and he goes on with a laptop.
    laptop = visit(link, ".entrance")
    join(laptop, MARKUP)
    press(laptop, "That was me: ask the teacher")
    number = laptop.locator(".class-code").inner_text()
    expect(room.locator(".claims")).to_contain_text(f"the device that shows {number}.")
    press(teacher, "Agree")
    expect(ben.get_by_text("You may have continued on another.")).to_be_visible()

    # Thirty share the 40 units of Tea, and ten the Cake. Then Cleo's budget is trebled.
    teacher.keyboard.press("End")
    expect(bought(laptop)).to_have_text(["Tea", "≈1.333", "100"])
    expect(bought(cleo)).to_have_text(["Cake", "4", "100"])
    assert {other.do()["basket"]["cost"] for other in others} == {"It cost 100 of your 100 coins."}
    teacher.locator(".card.several", has_text="10 buyers").click()
    type_in(teacher, "=Cleo, Budget", "300")
    expect(bought(cleo)).to_have_text(["Cake", "10", "300"])
    expect(cleo.get_by_text("The teacher has edited the market.")).to_be_visible()

    key = teacher.evaluate("JSON.parse(localStorage['fisher kept'])['class key']")
    assert re.fullmatch("[0-9a-f]{64}", key)
    assert key not in teacher.url + teacher.content()
    teacher.goto(f"{server.address}/class")
    press(teacher, "End the class…")
    with teacher.expect_download() as download:
        press(teacher, "Answers as CSV")
    with download.value.path().open(encoding="utf-8-sig") as file:
        answers = [(row["Nickname"], row["Answer"]) for row in csv.DictReader(file)]
    assert (answers[:2], len(answers)) == ([("Ada", "4000/2"), ("'=Cleo", "4000")], 39 + 39)
    press(teacher, "End and delete")
    expect(teacher.get_by_role("button", name="Start a class")).to_be_visible()
    for _ in range(2):
        expect(cleo.get_by_text("The class has ended.")).to_be_visible()
        expect(bought(cleo)).to_have_text(["Cake", "10", "300"])
        cleo.reload()


def test_a_released_class_goes_on_under_streamlit_run(visit, expect, tmp_path, monkeypatch):
    monkeypatch.setenv("FISHER_MARKET_DATA", str(tmp_path))
    store_released_class(tmp_path, time.time())
    with running_script(ROOT / "app.py") as address:

        def come_back(name, path, wait_for):
            items = [{"name": key, "value": value} for key, value in BROWSERS[name].items()]
            state = {"cookies": [], "origins": [{"origin": address, "localStorage": items}]}
            return visit(f"{address}/{path}", wait_for, storage_state=state)

        ada = come_back("Ada", f"class?join={CODE}", ".phone")
        expect(ada.get_by_label("x =")).to_have_value("376.48")
        ben = come_back("Ben", f"class?join={CODE}", ".phone")  # whose answer was still on its way
        expect(ben.get_by_text("Your answer: x = 200.")).to_be_visible()
        teacher = come_back("teacher", "class", ".teacher")
        expect(teacher.locator(".class-code")).to_have_text(CODE)
        assert teacher.url == f"{address}/class"
        press(teacher, "Present")
        press(teacher, "Show the tally")
        press(teacher, "Show the answer")
        expect(teacher.locator(".room .counter")).to_have_text("1 of 2 right")
        expect(bought(ben)).to_have_text(["Cake", "2", "100"])


def test_with_ask_first_each_press_asks_tallies_answers_or_goes_on(app, visit, expect):
    teacher = visit(f"{app}/class?teach=1", ".entrance")
    press(teacher, "Start a class")
    ada = joined(app, teacher.locator(".class-code").inner_text(), "Ada")
    teacher.goto(f"{app}/?example=cafe&algorithm=basic&present=1&ask=1")
    teacher.locator(".room .door").wait_for()
    for stage, key in enumerate(["PageDown", "Space", "ArrowRight"]):
        teacher.keyboard.press(key)
        expect(teacher.locator(".poll:visible")).to_have_attribute("data-stage", f"{stage}")
        expect(player(teacher)).to_have_attribute("data-step", "0")
        assert ada.do()["question"]["open"] == (stage == 0)
    teacher.keyboard.press("PageDown")
    expect(player(teacher)).to_have_attribute("data-step", "1")
    expect(teacher.locator(".poll")).to_be_hidden()


def test_a_student_who_starts_a_class_gets_back_and_full_storage_is_warned_of(app, visit, expect):
    code = Phone(app, view="page").do("start")["code"]
    phone = visit(f"{app}/class", ".entrance", **PHONE)
    phone.evaluate(f"() => {{ localStorage.clear(); {FILL_STORAGE} }}")
    phone.reload()
    press(phone, "Start a class")
    own = phone.locator(".class-code").inner_text()
    expect(phone.get_by_text("only this tab holds your key")).to_be_visible()
    phone.go_back()
    press(phone, f"Return to your class {own}")
    press(phone, "Join a class instead")
    phone.get_by_label("Code").fill(code)
    join(phone, "Ada")
    expect(phone.locator(".who")).to_contain_text(f"Ada · class {code}")

    phone.evaluate("localStorage.clear()")
    phone.reload()
    expect(phone.locator(".who")).to_contain_text("Ada")
    assert "class key" in json.loads(phone.evaluate("localStorage['fisher kept']"))
    expect(phone.get_by_text("only this tab holds your key")).to_be_hidden()


def test_a_phone_whose_events_are_blocked_still_hears(app, visit, expect):
    teacher = Phone(app, view="page")
    phone = visit(f"{app}/class?join={teacher.do('start')['code']}", ".entrance", **PHONE)
    phone.route("**/class/events", lambda route: route.abort())
    with phone.expect_request("**/class/events"):
        join(phone, "Ada")
    teacher.do("goods", text="Tea, Cake")
    expect(worth(phone, "Tea", 3)).to_be_visible()
