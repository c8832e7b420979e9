"""Records the README's animation from the real app: python -m benchmarks.demo"""

import io
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright

from benchmarks.harness import PROJECTOR, ROOT, launch_chromium, running_app

SIZE = 1024, 576


class Film:
    def __init__(self, page: Page) -> None:
        self.page = page
        self.pictures: list[Image.Image] = []
        self.durations: list[int] = []

    def hold(self, milliseconds: int) -> None:
        picture = Image.open(io.BytesIO(self.page.screenshot())).convert("RGB")
        self.pictures.append(picture.resize(SIZE, Image.Resampling.LANCZOS))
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
        sample = self.pictures[::5]
        strip = Image.new("RGB", (SIZE[0], SIZE[1] * len(sample)))
        for k, picture in enumerate(sample):
            strip.paste(picture, (0, k * SIZE[1]))
        palette = strip.quantize(128, Image.Quantize.FASTOCTREE)
        first, *rest = [
            p.quantize(palette=palette, dither=Image.Dither.NONE) for p in self.pictures
        ]
        first.save(path, save_all=True, append_images=rest, duration=self.durations, loop=0)


if __name__ == "__main__":
    with running_app() as (address, _), sync_playwright() as playwright:
        page = launch_chromium(playwright).new_page(viewport=PROJECTOR)
        page.goto(f"{address}/?example=picnic&algorithm=basic&step=6")
        page.locator(".fisher-player").wait_for()
        page.wait_for_timeout(1000)
        film = Film(page)
        film.hold(1800)
        for _ in range(8):
            page.keyboard.press("ArrowRight")
            film.glide(then=1400)
        page.get_by_label("Ada, Budget").focus()
        page.keyboard.type("16")
        film.hold(1200)
        page.keyboard.press("Enter")
        page.locator(".fisher-line", has_text="Your edit moved").wait_for()
        film.hold(3500)
        film.save(ROOT / "docs" / "demo.gif")
