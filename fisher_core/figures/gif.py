"""An animated GIF, written a frame at a time. Pillow's own writer holds every frame at once."""

from collections.abc import Iterable
from functools import cache
from io import BytesIO

import numpy as np
from PIL import GifImagePlugin, Image, ImageColor

from fisher_core.views.theme import LIGHT

_KEEP = 1  # a frame stays on show under the next
_CLEAR, _UNUSED = 255, (255, 0, 255)  # the transparent index, and a colour far from the theme
_TONES = ("rise", "freeze", "edge")
_BLENDS = [
    *[(colour, "paper") for colour in ("ink", *_TONES, "cut", "bad")],
    *[(colour, f"{tone}-fill") for tone in _TONES for colour in ("ink", tone)],
    ("rise", "freeze"),
]


def as_gif(frames: Iterable[tuple[Image.Image, int]]) -> bytes:
    """Loop over the images, each for so many milliseconds. Only what changes is stored."""
    file, before = BytesIO(), None
    for image, duration in frames:
        now = image.quantize(palette=_palette(), dither=Image.Dither.NONE)
        if before is None:
            file.writelines(GifImagePlugin.getheader(now, info={"loop": 0})[0])
            blocks = GifImagePlugin.getdata(now, duration=duration, disposal=_KEEP)
        else:
            blocks = GifImagePlugin.getdata(
                _changes(before, now), duration=duration, disposal=_KEEP, transparency=_CLEAR
            )
        file.writelines(blocks)
        blocks.clear()  # Pillow keeps this list on a class, which only a full collection frees
        before = now
    file.write(b";")
    return file.getvalue()


def _changes(before: Image.Image, now: Image.Image) -> Image.Image:
    old, new = np.asarray(before), np.asarray(now)
    return Image.fromarray(np.where(old == new, np.uint8(_CLEAR), new))


@cache
def _palette() -> Image.Image:
    """The theme's colours and the blends at the edges of letters: one palette, so no flicker."""
    theme = {name: ImageColor.getrgb(colour) for name, colour in LIGHT.items()}
    colours: list[tuple[int, ...]] = list(theme.values())
    for front, back in _BLENDS:
        for share in range(1, 20):
            pairs = zip(theme[front], theme[back], strict=True)
            blend = tuple(b + (a - b) * share // 20 for a, b in pairs)
            # Pillow matches colours coarsely, and would take a near twin for the theme's own.
            if all(max(abs(a - b) for a, b in zip(blend, c, strict=True)) > 7 for c in colours):
                colours.append(blend)
    colours = (colours[:_CLEAR] + [_UNUSED] * 256)[:256]
    palette = Image.new("P", (1, 1))
    palette.putpalette([channel for colour in colours for channel in colour])
    return palette
