"""The Export dialog, from a link."""

import json
from fractions import Fraction
from io import BytesIO
from xml.etree import ElementTree

import pytest

from fisher_core.formats import encode_link
from fisher_core.homework.bank import Bank, bank_files
from fisher_core.teaching.examples import carousel, random_market
from tests.browser.actions import player, press, serious_faults
from tests.exports.reading import text_of

PICNIC = "/?example=picnic&algorithm=basic"


def download(page, button):
    with page.expect_download() as started:
        press(page, button)
    return started.value.suggested_filename, started.value.path().read_bytes()


def pages_of(data):
    pypdf = pytest.importorskip("pypdf")
    return [text_of(page) for page in pypdf.PdfReader(BytesIO(data)).pages]


def make(page, choice, caption):
    page.get_by_role("dialog").get_by_text(choice, exact=True).click()
    page.get_by_text(caption).wait_for()
    press(page, "Make the file")


def test_export_has_the_step_stepped_to_and_esc_closes_it_after_a_download(visit, app, expect):
    page = visit(f"{app}{PICNIC}&step=2&numbers=fractions")
    for _ in range(5):
        page.keyboard.press("ArrowRight")
    expect(player(page)).to_have_attribute("data-step", "7")
    press(page, "Export")
    name, data = download(page, "Picture as PDF")
    (text,) = pages_of(data)
    assert name == "picnic-7.pdf" and "step 7 of 14" in text and "Olives 9/2" in text
    assert serious_faults(page, "[role=dialog]") == []
    page.keyboard.press("Escape")
    expect(page.get_by_role("dialog")).to_have_count(0)

    press(page, "Export")
    make(page, "Offline page", "One HTML file")
    name, data = download(page, "Download picnic.html")
    page.keyboard.press("Escape")
    expect(page.get_by_role("dialog")).to_have_count(0)
    page.goto("about:blank")
    page.set_content(data.decode())
    expect(player(page)).to_have_attribute("data-step", "7")
    expect(player(page)).to_contain_text("9/2")


def test_the_min_cut_on_the_screen_is_exported_with_or_without_its_words(visit, app, expect):
    page = visit(f"{app}{PICNIC}&step=1&inner=1&path=99")
    expect(player(page)).to_have_attribute("data-inner", "1")
    part = int(player(page).get_attribute("data-path")) + 1
    press(page, "Export")
    name, data = download(page, "Picture as SVG")
    title = ElementTree.fromstring(data).find("{*}title").text.removeprefix("Picnic · Basic: ")
    assert name == f"picnic-1-2-{part}.svg"
    expect(page.locator(".story")).to_contain_text(title)

    preview = page.locator(".st-key-export-preview img")
    with_words = preview.get_attribute("src")
    page.get_by_text("With the words").click()
    expect(preview).not_to_have_attribute("src", with_words)
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    (text,) = pages_of(download(page, "Picture as PDF")[1])
    assert "s-side" in text and title not in text and "Picnic" not in text


def test_stop_ends_a_long_export_and_leaves_the_dialog_usable(visit, app, expect):
    page = visit(f"{app}/?market={encode_link(random_market(30, 14, seed=2))}&step=3")
    press(page, "Export")
    page.get_by_role("button", name="Picture as PNG").wait_for()
    make(page, "Animation", "A GIF of")
    page.get_by_text("Drawing frame").wait_for()
    press(page, "Stop")
    dialog = page.get_by_role("dialog")
    expect(dialog).to_contain_text("Stopped.")
    expect(dialog.get_by_role("progressbar")).to_have_count(0)

    make(page, "Worksheet", "A PDF with the rules")
    name, data = download(page, "Download random-2-answers.pdf")
    assert name == "random-2-answers.pdf" and pages_of(data)[0].startswith("Answer key")


def test_homework_has_a_preview_and_is_the_commands_bank_for_that_seed(visit, app, expect):
    page = visit(f"{app}{PICNIC}")
    press(page, "Export")
    page.get_by_role("dialog").get_by_text("Homework", exact=True).click()
    expect(page.get_by_alt_text("The first variant of the homework")).to_be_visible()
    seed = int(page.get_by_label("Seed, to make it again").input_value())
    page.get_by_label("Students").fill("501")
    page.keyboard.press("Enter")
    expect(page.get_by_role("dialog")).to_contain_text("has 1 to 500 variants, not 501")
    page.get_by_label("Students").fill("3")
    page.keyboard.press("Enter")
    expect(page.get_by_alt_text("The first variant of the homework")).to_be_visible()
    press(page, "Make the file")
    _, data = download(page, f"Download homework-{seed}.xml")
    assert data == bank_files(Bank(3, seed), ".xml")[".xml"]


def test_the_result_is_there_even_when_the_run_is_too_long_to_show(visit, app):
    page = visit(f"{app}/?market={encode_link(carousel(10**9))}")
    press(page, "Export")
    page.get_by_role("dialog").get_by_text("The numbers", exact=True).click()
    prices = json.loads(download(page, "Result as JSON")[1])["prices"]
    assert sum(map(Fraction, prices.values())) == 5 + 6 + 1 + 1 + 6
