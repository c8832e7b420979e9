"""Find the prices yourself: the student sets prices, and sees the best flow at once."""

from dataclasses import dataclass

from fisher_core import MarketError
from fisher_core.exact import spell
from fisher_core.market import participants
from fisher_core.teaching.practice.trial import Trial, try_prices
from fisher_core.views.payload import encode, to_json
from fisher_core.views.scene import trial_scene
from pages.ui.components import Message, player
from pages.ui.runs import Run
from pages.ui.session import Session

HINT = (
    "Hint: at the equilibrium the goods together cost exactly what the buyers have. "
    "First raise what the buyers with money left want: a good may be unsold only because others "
    "are too cheap."
)


@dataclass
class Attempt:
    typed: list[str]
    trial: Trial  # at the last prices that could be read
    tries: int = 0
    filled: int = 0  # how often the fields were filled in from here
    feedback: str = ""
    tone: str = ""


def find_prices(session: Session, run: Run) -> None:
    market, goods = session.market, participants(session.market).goods
    ones = ["1"] * len(goods)
    attempt = session.remember(
        "attempt", session.version, lambda: Attempt(ones, try_prices(market, ones))
    )

    def heard(message: Message) -> None:
        attempt.typed, attempt.feedback = message["texts"], ""
        if message["action"] == "reveal":
            attempt.typed = [spell(run.recording.equilibrium.prices[j] or 0) for j in goods]
            attempt.filled += 1
        try:
            attempt.trial = try_prices(market, attempt.typed)
            attempt.tries += 1
        except MarketError as error:
            attempt.feedback, attempt.tone = str(error), "bad"
        if message["action"] == "hint":
            attempt.feedback, attempt.tone = HINT, "freeze"

    task = {
        "id": f"{session.version} {attempt.filled}",
        "prompt": "Set prices until the market clears. Bang per buck shows the utilities.",
        "fields": [(market.goods[j], text) for j, text in zip(goods, attempt.typed, strict=True)],
        "live": True,
        "feedback": attempt.feedback,
        "tone": attempt.tone,
        "actions": [("hint", "Hint"), ("reveal", "Show answer")],
    }
    payload = to_json(encode(trial_scene(market, attempt.trial)))
    version = f"{session.version} {attempt.tries}"
    player("prices", payload, version, task=task, heard=heard, views=("graph", "table"))
