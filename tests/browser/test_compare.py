"""The Compare page, opened from a link."""

import csv
import re

from tests.browser.actions import PHONE, serious_faults

RUN = "Run the experiment"


def button(page, name):
    return page.get_by_role("button", name=name)


def run_experiment(page, markets):
    page.get_by_label("Markets of each size").fill(str(markets))
    button(page, RUN).click()


def runs_done(page):
    return int(re.search(r"\d+", button(page, "as CSV").inner_text())[0])


def test_the_staircase_leads_and_opens_in_the_player(app, visit, expect):
    page = visit(f"{app}/compare?example=two-by-two", wait_for=f"text={RUN}")
    first = page.locator(".js-plotly-plot").first
    for text in ("Levels of the staircase", "622", "55", "18"):
        expect(first.get_by_text(text, exact=True)).to_be_in_viewport()
    expect(page.locator(".js-plotly-plot").nth(1).get_by_text("2,129")).to_be_in_viewport()
    assert serious_faults(page, ".fisher-panel") == []
    expect(page.get_by_role("row", name="Basic")).to_have_text(re.compile(r"Basic\s*1\s*0\s*1"))
    expect(page.get_by_text("hits the right prices but does not stay")).to_be_visible()
    button(page, "Step through two levels").click()
    expect(page.locator(".fisher-player")).to_contain_text("Pump")
    expect(page).to_have_url(re.compile("example=staircase"))


def test_stop_ends_the_experiment_and_keeps_its_runs(app, visit, expect):
    page = visit(f"{app}/compare?example=stall", wait_for=f"text={RUN}", **PHONE)
    run_experiment(page, markets=50)
    expect(page.get_by_text(re.compile(r"Run \d{2,} of 700"))).to_be_in_viewport()
    expect(button(page, "Stop")).to_have_count(1)
    button(page, "Stop").click()
    expect(page.get_by_text("of 700 runs are done")).to_be_visible()
    expect(button(page, "Stop")).to_have_count(0)
    assert 9 <= (before := runs_done(page)) < 700

    button(page, "Start again").click()
    progress = page.get_by_text(re.compile(r"Run \d+ of 700"))
    assert int(progress.inner_text().split()[1]) > before
    button(page, "Stop").click()
    expect(button(page, "Start again")).to_be_visible()


def test_on_a_phone_the_results_come_into_view_and_outlast_a_reload(app, visit, expect):
    page = visit(f"{app}/compare?example=stall", wait_for=f"text={RUN}", **PHONE)
    page.get_by_role("checkbox", name="ε-scaling").click()
    run_experiment(page, markets=1)
    expect(page.get_by_role("figure", name="Phases against market size")).to_be_in_viewport(ratio=1)
    expect(button(page, "Download 7 runs as CSV")).to_be_visible()
    page.reload()
    expect(page.get_by_label("Markets of each size")).to_have_value("1")
    with page.expect_download() as download:
        button(page, "Download 7 runs as CSV").click()
    rows = list(csv.DictReader(download.value.path().read_text().splitlines()))
    assert (len(rows), rows[-1]["buyers"], rows[-1]["goods"]) == (7, "150", "50")
