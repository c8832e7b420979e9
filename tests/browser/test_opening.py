"""The Open dialog."""

from urllib.parse import parse_qs, urlsplit

from fisher_core import Market
from fisher_core.formats import decode_link, write_market
from tests.browser.actions import PHONE, field, news, press, serious_faults, type_in
from tests.formats.samples import MARKET
from tests.markets import DATA

SURVEY = """\
Timestamp,Email Address,Name,Room,Chips,Figs,<b>Plums</b>
4/17/2026 9:12:30,one@example.org,Mira,12,10,5,2
4/17/2026 9:13:00,two@example.org,Test,1,1,1,1
4/17/2026 9:14:02,three@example.org,Otto,14,20,1,4
"""


def upload(page, name, data):
    press(page, "Open a file")
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
    page.locator("input[type=file]").set_input_files(file)


def role(page, line):
    return page.get_by_label(f"Role of {line}")


def opened(page, expect, cell):
    """The market in the address, once the player has a field of it."""
    expect(page.get_by_role("dialog")).to_have_count(0)
    expect(field(page, cell)).to_be_visible()
    page.wait_for_function("location.search.includes('market=')")
    return decode_link(parse_qs(urlsplit(page.url).query)["market"][0])


def test_one_line_says_what_was_assumed_and_leads_to_correcting_it(app, visit, expect):
    page = visit(f"{app}/?example=two-by-two&step=1")
    upload(page, "sign-up.csv", SURVEY.encode())
    assert opened(page, expect, "Mira, Figs").goods == ("Room", "Chips", "Figs", "<b>Plums</b>")
    expect(news(page)).to_contain_text('Every buyer gets a budget of 1. Skipped column 1 ("Time')

    press(page, "Correct the reading")
    for number, guess in enumerate(["Ignored", "Ignored", "Names", "Good", "Good"], 1):
        expect(role(page, f"column {number}")).to_have_value(guess)
    expect(page.get_by_role("cell", name="<b>Plums</b>", exact=True)).to_be_visible()
    assert serious_faults(page, '[role="dialog"]') == []
    role(page, "column 4").select_option("Ignored")
    role(page, "column 5").select_option("Budget")
    role(page, "row 3").select_option("Ignored")
    expect(page.get_by_role("dialog")).to_contain_text("2 buyers, 2 goods")
    press(page, "Open this market")
    expect(field(page, "Mira, Budget")).to_have_value("10")
    expected = Market([10, 20], [[5, 2], [1, 4]], None, ["Mira", "Otto"], ["Figs", "<b>Plums</b>"])
    assert opened(page, expect, "Mira, Figs") == expected


def test_a_doubt_is_asked_with_its_column_marked_and_a_sheet_can_be_chosen(app, visit, expect):
    page, tables = visit(app), DATA / "tables"
    upload(page, "heirs.csv", (tables / "good-called-cash.csv").read_bytes())
    expect(page.locator(".doubt")).to_contain_text('column 3 ("Cash")')
    expect(page.locator("td[data-marked]")).to_have_text(["Cash", "300", "250", "500"])
    page.get_by_label("Swap rows and columns").check()
    expect(page.locator(".verdict")).to_contain_text("other way round")
    press(page, "Another file")
    page.locator("input[type=file]").set_input_files(tables / "later-sheet.xlsx")
    page.get_by_role("combobox", name="Sheet").select_option("Ratings")
    expect(page.get_by_role("dialog")).to_contain_text("2 buyers, 3 goods")
    press(page, "Open this market")
    assert opened(page, expect, "Mira, Chess").goods == ("Pottery", "Chess", "Baking")


def test_a_refused_table_is_corrected_on_a_phone_and_its_text_is_kept(app, visit, expect):
    page = visit(app, **PHONE)
    text = "who;Total;Tea\nAda;1.200;2\nBen;900;1"
    press(page, "Open a file")
    page.get_by_label("Or paste a table").fill(text)
    press(page, "Read the table")
    expect(page.get_by_role("button", name="Open this market")).to_be_disabled()
    page.keyboard.press("Escape")
    press(page, "Open a file")
    expect(page.locator("input[type=file]")).to_be_visible()
    expect(page.get_by_label("Or paste a table")).to_have_value(text)
    press(page, "Read the table")

    role(page, "column 2").select_option("Budget")
    expect(page.locator("td[data-marked]")).to_have_text(["1.200"])
    page.get_by_label("A half is written").select_option("0,5")
    expect(page.get_by_role("dialog")).to_contain_text("2 buyers, 1 good")
    press(page, "Open this market")
    assert opened(page, expect, "Ada, Budget").budgets == (1200, 900)


def test_on_a_slow_server_open_never_brings_the_last_file_back_over_edits(app, visit, expect):
    page, held = visit(f"{app}/?example=picnic"), []

    def slow(socket):
        server = socket.connect_to_server()
        server.on_message(
            lambda message: held.append((socket, message)) if held else socket.send(message)
        )

    page.route_web_socket("**/*", slow)
    page.reload()
    upload(page, "party.xlsx", write_market(MARKET, "xlsx"))
    assert opened(page, expect, "Ada, Tea") == MARKET
    for budget in ("11", "13", "17"):
        held.append(None)  # the server's answers wait until Open has been pressed
        type_in(page, "Ada, Budget", budget)
        press(page, "Open a file")
        while len(held) > 1:
            socket, message = held.pop(1)
            socket.send(message)
        held.clear()
        expect(page.locator("input[type=file]")).to_be_visible()
        page.keyboard.press("Escape")
        page.wait_for_function("!document.querySelector('[role=dialog]')")
        assert opened(page, expect, "Ada, Tea").budgets == (int(budget), 12)
