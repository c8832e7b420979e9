"""Records the README's animation from the real app: python -m benchmarks.demo"""

import io
import os
import random
import tempfile
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont
from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.harness import PROJECTOR, ROOT, launch_chromium, running_app
from benchmarks.phones import joined
from fisher_core.teaching.examples import PEOPLE
from fisher_core.views.theme import LIGHT

SCREEN, CAPTION = (1024, 576), 40
SIZE = SCREEN[0], SCREEN[1] + CAPTION


class Film:
    def __init__(self, browser: Browser) -> None:
        self.browser, self.caption = browser, ""
        self.pictures: list[Image.Image] = []
        self.durations: list[int] = []

    def open(self, url: str, awaited: str, caption: str) -> None:
        self.page, self.caption = self.browser.new_page(viewport=PROJECTOR), caption
        self.page.goto(url)
        self.page.locator(awaited).first.wait_for()
        self.page.wait_for_timeout(1000)

    def hold(self, milliseconds: int, after: int = 0) -> None:
        self.page.wait_for_timeout(after)
        screen = Image.open(io.BytesIO(self.page.screenshot())).convert("RGB")
        picture, font = Image.new("RGB", SIZE, LIGHT["ink"]), ImageFont.load_default(22)
        picture.paste(screen.resize(SCREEN, Image.Resampling.LANCZOS), (0, CAPTION))
        ImageDraw.Draw(picture).text((16, CAPTION / 2), self.caption, "white", font, "lm")
        self.pictures.append(picture)
        self.durations.append(milliseconds)

    def glide(self, then: int) -> None:
        """Holds the page's animations at a few moments, so that a slow machine misses none."""
        self.page.evaluate("document.getAnimations().forEach((one) => one.pause())")
        for time in (100, 220, 380):
            self.page.evaluate(f"document.getAnimations().forEach((a) => a.currentTime = {time})")
            self.hold(120)
        self.page.evaluate("document.getAnimations().forEach((one) => one.finish())")
        self.hold(then)

    def save(self, path: Path) -> None:
        sample = self.pictures[::3]
        strip = Image.new("RGB", (SIZE[0], SIZE[1] * len(sample)))
        for k, picture in enumerate(sample):
            strip.paste(picture, (0, k * SIZE[1]))
        palette = strip.quantize(128, Image.Quantize.FASTOCTREE)
        first, *rest = [
            p.quantize(palette=palette, dither=Image.Dither.NONE) for p in self.pictures
        ]
        first.save(path, save_all=True, append_images=rest, duration=self.durations, loop=0)


def press(page: Page, name: str) -> None:
    page.get_by_role("button", name=name, exact=True).locator("visible=true").last.click()


def step_through(film: Film, address: str) -> None:
    film.open(f"{address}/", ".fisher-player", "Step through a market")
    film.hold(1500)
    for _ in range(5):
        film.page.keyboard.press("ArrowRight")
        film.glide(then=1300)


def lecture(film: Film, address: str) -> None:
    film.open(f"{address}/lessons?lesson=lecture&present=1", ".fisher-lecture", "Give a lecture")
    for heading in ("The problem", "Two things can stop a rise", "Each level undoes"):
        for _ in range(100):
            if film.page.get_by_role("heading", name=heading).first.is_visible():
                break
            film.page.keyboard.press("PageDown")
            film.page.wait_for_timeout(200)
        film.hold(2200, after=1000)


def live_class(film: Film, address: str) -> None:
    draw, goods = random.Random(3), ["Pizza", "Sushi", "Tacos"]
    film.open(f"{address}/class?algorithm=basic", ".entrance", "Hold a class")
    page = film.page
    press(page, "Start a class")
    code = page.locator(".class-code").inner_text()
    page.get_by_label("Name 2 to 8 goods").fill(", ".join(goods))
    press(page, "Ask what they are worth")
    page.locator(".counter").wait_for()
    for name in [f"{name} {initial}" for initial in "BKT" for name in PEOPLE]:
        ratings = [draw.randint(1, most) for most in (10, 8, 6)]
        joined(address, code, name).do("value", goods=goods, utilities=ratings)
    page.get_by_text("36 of 36").wait_for()
    press(page, "Open the market")
    page.locator(".fisher-player").wait_for()
    for _ in range(4):
        page.keyboard.press("ArrowRight")
        film.hold(1300, after=900)


def exports(film: Film, address: str) -> None:
    film.open(f"{address}/?example=cafe", ".fisher-player", "Publish the course")
    press(film.page, "Export")
    film.page.get_by_text("Web site", exact=True).click()
    film.hold(2200, after=1500)
    film.caption = "Set homework"
    film.page.get_by_text("Homework", exact=True).click()
    film.page.get_by_alt_text("The first variant").scroll_into_view_if_needed()
    film.hold(3500, after=1500)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as classes, sync_playwright() as playwright:
        os.environ["FISHER_MARKET_DATA"] = classes
        with running_app() as (address, _):
            film = Film(launch_chromium(playwright))
            for part in (step_through, lecture, live_class, exports):
                part(film, address)
            film.save(ROOT / "docs" / "demo.gif")
