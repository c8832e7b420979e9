"""The scene drawn with matplotlib: slides, single steps, animations and worksheets."""

from fisher_core.views.figures.slides import Deck, animation, slides, still
from fisher_core.views.figures.stage import Style
from fisher_core.views.figures.worksheets import answer_key, worksheet

__all__ = ["Deck", "Style", "animation", "answer_key", "slides", "still", "worksheet"]
