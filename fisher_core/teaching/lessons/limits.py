"""How much a lesson may ask for, if it comes from a visitor and not from the server's folder."""

from collections.abc import Sequence

from fisher_core.errors import MarketError
from fisher_core.market import Market
from fisher_core.teaching.lessons.parts import Part
from fisher_core.teaching.recording import Progress, Recording, TooLong, record

MOST_CHARACTERS = 200_000
"""Of the file. With its facts and tables filled in, the text may be twice as long."""

MOST_PARTS, MOST_RUNS, MOST_STEPS = 300, 40, 5_000

MOST_PICTURES = 4 * MOST_STEPS
"""A run is sent whole, and again as far as each question about it."""


def check_length(text: str, file_name: str) -> None:
    if len(text) > MOST_CHARACTERS:
        raise MarketError(
            f"{file_name} has {len(text):,} characters, and a lesson that is opened may have "
            f"{MOST_CHARACTERS:,}. Split it, or serve it with --lessons."
        )


class Allowance:
    """What one lesson has used so far."""

    def __init__(self, limited: bool) -> None:
        self._limited = limited
        self._runs = self._steps = self._characters = self._pictures = 0

    def record(self, market: Market, algorithm: str, progress: Progress) -> Recording:
        if not self._limited:
            return record(market, algorithm, progress)
        self._runs += 1
        self._within(self._runs, MOST_RUNS, "runs")
        try:
            recording = record(market, algorithm, progress, MOST_STEPS - self._steps)
        except TooLong:
            raise _over(MOST_STEPS, "steps in all its runs") from None
        self._steps += len(recording.events)
        return recording

    def write(self, text: str) -> str:
        self._characters += len(text)
        self._within(self._characters, 2 * MOST_CHARACTERS, "characters once it is filled in")
        return text

    def draw(self, pictures: int) -> None:
        self._pictures += pictures
        self._within(self._pictures, MOST_PICTURES, "pictures, with a run's again at each question")

    def check(self, parts: Sequence[Part]) -> None:
        self._within(len(parts), MOST_PARTS, "texts, players, charts, questions and scene marks")

    def _within(self, used: int, most: int, what: str) -> None:
        if self._limited and used > most:
            raise _over(most, what)


def _over(most: int, what: str) -> MarketError:
    return MarketError(f"A lesson that is opened or kept here may have {most:,} {what}.")
