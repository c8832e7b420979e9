"""Slides, single steps and animations."""

import re
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from xml.etree import ElementTree

import matplotlib
import pytest
from PIL import Image, ImageChops, ImageColor, ImageSequence, ImageStat

from fisher_core.exports.export import render
from fisher_core.figures.files import as_image
from fisher_core.teaching.examples import random_market
from fisher_core.teaching.recording import record
from fisher_core.teaching.words import plain
from fisher_core.views.scene import build_scene
from fisher_core.views.theme import LABELS, LIGHT
from tests.exports.reading import (
    deck_of,
    example,
    figure_text,
    pdf_pages,
    shapes_on,
    text_of,
    texts_on,
)
from tests.markets import ALGORITHMS

PICNIC_PHASE_ENDS = [0, 2, 4, 11, 13, 14]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_each_step_has_a_vector_slide_with_its_narration(algorithm):
    recording = example("freeze-and-thaw", algorithm)
    (_, *pages), last = pdf_pages(recording, "pdf", fractions=True), len(recording.events) - 1
    for k, (page, frame) in enumerate(zip(pages, build_scene(recording).frames, strict=True)):
        text, words = text_of(page), frame.narration
        assert page.mediabox.width / page.mediabox.height == pytest.approx(16 / 9)
        assert not page.images
        assert f"step {k} of {last}" in text
        assert plain(words.title, True) in text and plain(words.text, True) in text
        assert (LABELS["race"] in text) == bool(frame.race)
        assert (f"surplus {recording.events[k].state.surplus}") in text


def test_phases_only_gives_the_market_the_start_each_freeze_and_the_equilibrium():
    market, *texts = map(text_of, pdf_pages(example("picnic"), "pdf", phases_only=True))
    assert "Budget Bread Cheese Wine Olives Ada 10 2 4 6 2 Ben 12 1 3 5 0" in market
    assert "step" not in market
    assert [int(re.search(r"step (\d+) of", text)[1]) for text in texts] == PICNIC_PHASE_ENDS
    assert "❄ Bread 2" in texts[1] and "Wine 2" in texts[1] and "❄ Wine" not in texts[1]
    for good, price in {"Bread": 5, "Cheese": 10, "Wine": 15, "Olives": 6}.items():
        assert f"✓ {good} {price}" in texts[-1]


def test_the_markets_slide_has_the_supplies_and_says_when_it_is_only_a_corner():
    def opening(recording):
        return " ".join(mark.text for mark in texts_on(deck_of(recording).market_slide()))

    assert opening(example("supplies")).endswith("Supply 4 0.5")
    assert "corner" not in opening(example("supplies"))
    assert "(13 buyers, 2 goods)" in opening(record(random_market(13, 2, 1), "basic"))


def test_prices_are_per_unit_in_decimals_or_in_fractions():
    # Ben buys both, so Cheese costs three times Bread's p, and 4p + 3p/2 = 15.
    exact, rounded = (figure_text(example("supplies"), fractions=f) for f in (True, False))
    assert "30/11 × 4" in exact and "90/11 × 1/2" in exact and "≈" not in exact
    assert "≈2.727 × 4" in rounded and "≈8.182 × 0.5" in rounded
    assert not re.search(r"\d/\d", rounded)


def test_those_who_take_no_part_are_marked():
    page = deck_of(example("left-out"), words=False).slide(0)
    dashed = [
        box for shape, box in shapes_on(page) if shape.fill and shape.pen and shape.pen.dashes
    ]
    assert sum(box.height > 20 for box in dashed) == 3
    assert "takes no part" in [mark.text for mark in texts_on(page)]


def test_an_svg_is_of_the_step_asked_for_and_by_default_the_last():
    def title(**options):
        root = ElementTree.fromstring(render(example("picnic"), "svg", **options))
        assert root.find(".//{*}image") is None
        return root.find("{*}title").text

    assert title(step=0) == "Picnic · Basic: Start with low prices"
    assert title(step=2) == "Picnic · Basic: Tight set: Bread"
    assert title() == "Picnic · Basic: The market clears"


def test_a_png_shows_frozen_cards_only_once_something_has_frozen():
    def frozen_share(step):
        image = Image.open(BytesIO(render(example("picnic"), "png", step=step)))
        assert image.size == (2560, 1440)
        pixels = {colour: count for count, colour in image.getcolors(2**20)}
        return pixels.get(ImageColor.getrgb(LIGHT["freeze-fill"]), 0) / (2560 * 1440)

    assert frozen_share(1) < 0.001 and frozen_share(2) > 0.01


def test_each_frame_of_a_gif_is_the_slide_of_its_step():
    recording = example("picnic")
    gif = Image.open(BytesIO(render(recording, "gif", phases_only=True)))
    deck, durations = deck_of(recording), []
    for frame, step in zip(ImageSequence.Iterator(gif), PICNIC_PHASE_ENDS, strict=True):
        difference = ImageChops.difference(frame.convert("RGB"), as_image(deck.slide(step)))
        assert max(ImageStat.Stat(difference).mean) < 0.5
        assert frame.convert("RGB").getpixel((0, 0)) == (255, 255, 255)
        durations.append(frame.info["duration"])
    assert (durations, gif.info["loop"]) == ([2500] * 5 + [5000], 0)


def test_a_gif_has_a_frame_for_every_step():
    assert Image.open(BytesIO(render(example("picnic"), "gif"))).n_frames == 15


@pytest.mark.parametrize("kind", ["pdf", "gif", "worksheet", "answers"])
def test_progress_only_goes_forward(kind):
    shares = []
    render(example("stall"), kind, progress=lambda share, doing: shares.append(share))
    assert shares == sorted(shares) and 0 == shares[0] < shares[-1] <= 1


@pytest.mark.parametrize("kind", ["pdf", "gif"])
def test_progress_can_abandon_an_export(kind):
    def stop(share, doing):
        if doing.endswith("2 of 15"):
            raise InterruptedError

    with pytest.raises(InterruptedError):
        render(example("picnic"), kind, progress=stop)


def test_the_users_matplotlib_settings_neither_change_nor_matter():
    expected = render(example("picnic"), "png")
    settings = {
        "text.usetex": True, "savefig.bbox": "tight", "figure.facecolor": "black",
        "font.family": "serif", "font.weight": "bold", "figure.dpi": 50,
    }  # fmt: skip
    with matplotlib.rc_context(settings):
        before = matplotlib.rcParams.copy()
        assert render(example("picnic"), "png") == expected
        assert dict.__eq__(matplotlib.rcParams, before)


def test_exports_in_several_threads_do_not_disturb_each_other():
    def slides(_):
        return text_of(*pdf_pages(example("two-by-two"), "pdf", phases_only=True))

    alone = slides(0)
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(slides, range(3))) == [alone] * 3
