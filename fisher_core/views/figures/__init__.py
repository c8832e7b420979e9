"""The scene drawn with matplotlib: slides, single steps, animations and worksheets."""

from fisher_core.views.figures.slides import animation, slides, still
from fisher_core.views.figures.worksheets import answer_key, worksheet

__all__ = ["animation", "answer_key", "slides", "still", "worksheet"]
