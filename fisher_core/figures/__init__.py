"""The scene drawn with matplotlib: slides, single steps, animations and worksheets."""

from fisher_core.figures.slides import Deck, animation, slides, still
from fisher_core.figures.stage import Style
from fisher_core.figures.worksheets import answer_key, worksheet

__all__ = ["Deck", "Style", "animation", "answer_key", "slides", "still", "worksheet"]
