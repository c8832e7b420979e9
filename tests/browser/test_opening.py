"""The Open dialog."""

from urllib.parse import parse_qs, urlsplit

from fisher_core import Market
from fisher_core.formats import decode_link, write_market
from tests.browser.actions import serious_faults
from tests.formats.samples import MARKET

SURVEY = """\
Timestamp,Email Address,Name,Room,Chips,Figs,<b>Plums</b>
4/17/2026 9:12:30,one@example.org,Mira,12,10,5,2
4/17/2026 9:13:00,two@example.org,Test,1,1,1,1
4/17/2026 9:14:02,three@example.org,Otto,14,20,1,4
"""


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def upload(page, name, data):
    press(page, "Open")
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
    page.locator("input[type=file]").set_input_files(file)


def role(page, line):
    return page.get_by_label(f"Role of {line}")


def opened(page, expect, field):
    """The market in the address, once the player has a field of it."""
    expect(page.get_by_role("dialog")).to_have_count(0)
    expect(page.get_by_label(field, exact=True)).to_be_visible()
    page.wait_for_function("location.search.includes('market=')")
    return decode_link(parse_qs(urlsplit(page.url).query)["market"][0])


def test_a_survey_export_is_opened_with_its_roles_corrected(app, visit, expect):
    page = visit(f"{app}/?example=two-by-two&step=1")
    upload(page, "sign-up.csv", SURVEY.encode())
    for number, guess in enumerate(["Ignored", "Ignored", "Names", "Good", "Good"], 1):
        expect(role(page, f"column {number}")).to_have_value(guess)
    expect(page.get_by_role("cell", name="<b>Plums</b>", exact=True)).to_be_visible()
    assert serious_faults(page, '[role="dialog"]') == []

    role(page, "column 4").select_option("Ignored")
    role(page, "column 5").select_option("Budget")
    role(page, "row 3").select_option("Ignored")
    expect(page.get_by_role("dialog")).to_contain_text("2 buyers, 2 goods")
    press(page, "Open this market")
    expected = Market([10, 20], [[5, 2], [1, 4]], None, ["Mira", "Otto"], ["Figs", "<b>Plums</b>"])
    assert opened(page, expect, "Mira, Figs") == expected

    press(page, "Open")
    page.get_by_role("button", name="Correct the reading").click()
    expect(role(page, "column 5")).to_have_value("Budget")
    role(page, "row 3").select_option("Buyer")
    expect(page.get_by_role("dialog")).to_contain_text("3 buyers, 2 goods")


def test_a_refused_table_is_corrected_on_a_phone_and_its_text_is_kept(app, visit, expect):
    page = visit(app, viewport={"width": 390, "height": 844})
    text = "who;Total;Tea\nAda;1.200;2\nBen;900;1"
    page.locator('[data-tool="more"]').click()
    press(page, "Open")
    page.get_by_label("Or paste a table").fill(text)
    press(page, "Read the table")
    expect(page.get_by_role("button", name="Open this market")).to_be_disabled()
    press(page, "Edit the text")
    expect(page.get_by_label("Or paste a table")).to_have_value(text)
    press(page, "Read the table")

    role(page, "column 2").select_option("Budget")
    press(page, "1,5 is a decimal")
    expect(page.get_by_role("dialog")).to_contain_text("2 buyers, 1 good")
    press(page, "Open this market")
    assert opened(page, expect, "Ada, Budget").budgets == (1200, 900)


def test_a_file_that_leaves_nothing_to_guess_opens_at_once(app, visit, expect):
    page = visit(app)
    upload(page, "party.xlsx", write_market(MARKET, "xlsx"))
    assert opened(page, expect, "Ada, Tea") == MARKET
