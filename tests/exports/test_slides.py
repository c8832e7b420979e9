"""Slides, single steps and animations."""

import re
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from itertools import combinations
from xml.etree import ElementTree

import matplotlib
import pytest
from PIL import Image, ImageChops, ImageColor, ImageSequence, ImageStat

from fisher_core import Market, read_market
from fisher_core.teaching.examples import random_market
from fisher_core.teaching.recording import record
from fisher_core.teaching.words import plain
from fisher_core.views.export import render
from fisher_core.views.figures.files import as_image
from fisher_core.views.figures.slides import HEIGHT, WIDTH, Deck
from fisher_core.views.figures.text import width_of
from fisher_core.views.scene import build_scene
from fisher_core.views.theme import LABELS, LIGHT
from tests.exports.reading import example, long_names, pdf_pages, text_of
from tests.markets import ALGORITHMS, real_file

PICNIC_PHASE_ENDS = [0, 2, 4, 11, 13, 14]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_each_step_has_a_vector_slide_with_its_narration(algorithm):
    recording = example("freeze-and-thaw", algorithm)
    pages, last = pdf_pages(recording, "pdf"), len(recording.events) - 1
    for k, (page, frame) in enumerate(zip(pages, build_scene(recording).frames, strict=True)):
        text = text_of(page)
        assert page.mediabox.width / page.mediabox.height == pytest.approx(16 / 9)
        assert not page.images
        assert f"step {k} of {last}" in text
        assert plain(frame.narration.title) in text and plain(frame.narration.text) in text
        assert (LABELS["race"] in text) == bool(frame.race)
        assert (f"surplus {recording.events[k].state.surplus}") in text


def test_phases_only_gives_the_start_each_freeze_and_the_equilibrium():
    texts = [text_of(page) for page in pdf_pages(example("picnic"), "pdf", phases_only=True)]
    assert [int(re.search(r"step (\d+) of", text)[1]) for text in texts] == PICNIC_PHASE_ENDS
    assert f"Bread {LABELS['frozen']} 2" in texts[1] and f"Wine {LABELS['active']} 2" in texts[1]
    for good, price in {"Bread": 5, "Cheese": 10, "Wine": 15, "Olives": 6}.items():
        assert f"{good} {LABELS['sold']} {price}" in texts[-1]


def test_prices_are_per_unit():
    text = text_of(pdf_pages(example("supplies"), "pdf", phases_only=True)[-1])
    # Ben buys both, so Cheese costs three times Bread's p, and 4p + 3p/2 = 15.
    assert "30/11 × 4" in text and "90/11 × 1/2" in text


def test_those_who_take_no_part_are_marked():
    text = text_of(pdf_pages(example("left-out"), "pdf", phases_only=True)[0])
    assert text.count(LABELS["absent"]) == 3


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
    deck, durations = Deck(build_scene(recording)), []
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
    render(example("two-by-two"), kind, progress=lambda share, doing: shares.append(share))
    assert shares == sorted(shares) and 0 == shares[0] < shares[-1] <= 1


@pytest.mark.parametrize("kind", ["pdf", "gif"])
def test_progress_can_abandon_an_export(kind):
    def stop(share, doing):
        if doing.endswith("2 of 15"):
            raise InterruptedError

    with pytest.raises(InterruptedError):
        render(example("picnic"), kind, progress=stop)


HARD_MARKETS = {
    "long names": long_names,
    "many buyers": lambda: random_market(90, 14, seed=1),
    "beyond floats": lambda: Market([10**400, 3 * 10**400 + 1], [[1, "1e-500"], [2, 3]]),
    "nothing to trade": lambda: Market([0], [[0]], [0]),
    "course bids": lambda: read_market(real_file("course_bids.csv")),
}


@pytest.mark.parametrize("algorithm", ["scaling", "balanced"])
@pytest.mark.parametrize("name", HARD_MARKETS)
def test_no_text_overlaps_other_text_or_leaves_the_slide(name, algorithm):
    scene = build_scene(record(HARD_MARKETS[name](), algorithm))
    deck = Deck(scene)
    for step in range(0, len(scene.frames), len(scene.frames) // 6 + 1):
        texts = [mark for mark in deck.slide(step)._marks if hasattr(mark, "text")]
        spans = [
            (x, x + width_of(text, size, bold), y - 0.7 * size, y, text)
            for (x, y), text, size, _, bold in texts
        ]
        assert spans and all(0 < s[0] <= s[1] < WIDTH and 0 < s[2] < s[3] < HEIGHT for s in spans)
        assert not [
            (a[4], b[4])
            for a, b in combinations(spans, 2)
            if a[0] < b[1] and b[0] < a[1] and a[2] < b[3] and b[2] < a[3]
        ]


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
