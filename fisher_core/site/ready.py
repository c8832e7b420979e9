"""The answers that are made when the site is built, and so need no Python in the browser."""

import json
from collections.abc import Iterator
from typing import NamedTuple

from fisher_core.algorithms import ALGORITHMS
from fisher_core.answers import experiment
from fisher_core.answers.address import FIRST_EXAMPLE, MARKET_KEYS, OF_ONE_LESSON
from fisher_core.answers.config import TABS
from fisher_core.answers.entry import answer
from fisher_core.answers.lessons.sources import KEPT_AS, served
from fisher_core.answers.messages import Ask, Part
from fisher_core.answers.visit import Setup
from fisher_core.teaching.examples import EXAMPLES


class Keys(NamedTuple):
    """How a page reads an ask. With any other key in the address, Python may have more to say."""

    naming: tuple[str, ...]  # these keys choose the answer
    idle: tuple[str, ...]  # these change nothing in it
    kept: tuple[str, ...] = ()  # of all that the browser keeps, only these would


TAB = "tab"
"""In place of a page: Step through with a tab open."""

_OF_THE_PLAYER = ("step", "view", "present", "ask")

KEYS = {
    "": Keys((*MARKET_KEYS, "algorithm"), (*_OF_THE_PLAYER, "numbers")),
    TAB: Keys((*MARKET_KEYS, "algorithm", "tab"), _OF_THE_PLAYER),
    "practice": Keys((*MARKET_KEYS, "algorithm", "mode"), ("numbers",)),
    "compare": Keys(MARKET_KEYS, ("algorithm",), (experiment.NAME,)),
    "lessons": Keys(
        naming=("lesson",),
        idle=(*MARKET_KEYS, *OF_ONE_LESSON, "algorithm", "present", "ask"),
        kept=tuple(KEPT_AS.values()),
    ),
}


def ready_asks(setup: Setup) -> Iterator[Ask]:
    markets = [{"example": name} for name in EXAMPLES] + [{}] * bool(setup.market)
    first = {} if setup.market else {"example": FIRST_EXAMPLE}
    tabs = [first | {"tab": tab} for tab in TABS if tab != "duality"]  # which follows the step
    runs = [{}, *({"algorithm": name} for name in ALGORITHMS)]
    lessons = [{}, *({"lesson": name} for name in served(setup.lessons))]
    addresses = {
        "": [market | run for market in markets for run in runs] + tabs,
        "practice": markets,
        "compare": [first],
        "lessons": lessons,
    }
    for page, ones in addresses.items():
        yield from (Ask(page=page, address=address, serial=1) for address in ones)


def ready_dialogs(setup: Setup) -> dict[str, Part]:
    """Those that begin alike for everyone. So a table can be pasted while Python loads."""
    parts = parts_of(Ask(page="", dialog="open", serial=1), setup)
    return {part["key"]: part for part in parts if part["kind"] == "dialog"}


def name_of(ask: Ask) -> str:
    """As `browser/site/ready.js` looks it up."""
    kind = TAB if "tab" in ask["address"] else ask["page"]
    values = [ask["address"].get(key) for key in KEYS[kind].naming]
    return json.dumps([kind, *values], separators=(",", ":"), ensure_ascii=False)


def parts_of(ask: Ask, setup: Setup) -> list[Part]:
    parts: list[Part] = []
    answer(ask, parts.append, setup)
    return [part for part in parts if part["kind"] != "progress"]
