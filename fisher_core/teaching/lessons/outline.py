"""A lecture as the list of scenes that a teacher orders. No market is run here."""

import json
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from fisher_core.formats.document import to_document
from fisher_core.market import Market
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.lessons.course import scene_line, title_in
from fisher_core.teaching.recording import ALGORITHM_NAMES

UNTITLED = "My lecture"


class Item(NamedTuple):
    """From one @scene to the next. It names its own market, so that it can stand anywhere."""

    line: str
    body: str

    @property
    def about(self) -> str:
        """What it shows, in a few words.

        >>> Item("", "@use cafe basic\\n@show thawed#2/1..finished table").about
        'Café · Basic · thaw 2, max-flow 1 to the end'
        """
        shown = [_in_words(line.split()) for line in self.body.splitlines() if line.startswith("@")]
        if title := re.search(
            r'^\{"format": 1, "title": ("(?:[^"\\]|\\.)+")', self.body, re.MULTILINE
        ):
            with suppress(ValueError):
                shown.insert(0, json.loads(title[1]))
        return " · ".join(filter(None, shown)) or self.body[:60]


class Outline(NamedTuple):
    title: str
    items: tuple[Item, ...] = ()

    @property
    def text(self) -> str:
        """The lesson file. `browser/lessons/outline.js` joins the items in the same way."""
        scenes = [f"@scene {line}".strip() + f"\n{body}" for line, body in self.items]
        return "\n\n".join([f"# {self.title}", *scenes]) + "\n"

    def plus(self, items: Sequence[Item]) -> "Outline":
        return self._replace(items=(*self.items, *items))


def outline_of(text: str) -> Outline:
    """
    >>> outline_of("# Tea\\n@use cafe basic\\n@scene One\\n@show started").items
    (Item(line='One', body='@use cafe basic\\n@show started'),)
    """
    lines = text.splitlines()
    title = title_in(lines)
    if headings := [line for line in lines if line.startswith("# ")]:
        lines.remove(headings[0])
    groups: list[tuple[str, list[str]]] = [("", [])]
    for line in lines:
        if (heading := scene_line(line)) is None:
            groups[-1][1].append(line)
        else:
            groups.append((heading, []))
    items, context = [], ""
    for k, (heading, group) in enumerate(groups):
        body = "\n".join(group).strip("\n")
        before_its_own, *_ = _CHOOSES.split(body)
        if context and _NEEDS_A_RUN.search(f"{heading}\n{before_its_own}"):
            body = f"{context}\n{body}"
        context = _context_after(body) or context
        if k or _CHOOSES.sub("", body).strip():
            items.append(Item(heading, body))
    return Outline(title or UNTITLED, tuple(items))


def use_lines(market: Market, algorithm: str) -> str:
    """The command that chooses this run, whatever the names in it."""
    for name, example in EXAMPLES.items():
        if example.market.title == market.title and example.market == market:
            return f"@use {name} {algorithm}"
    written = json.dumps(to_document(market), ensure_ascii=False)
    one_line = re.sub("[\x85\u2028\u2029]", lambda mark: f"\\u{ord(mark[0]):04x}", written)
    return f"@market {algorithm}\n{one_line}\n"


_EVENTS = {
    "started": "the start", "finished": "the end", "last": "the last", "prices_raised": "rise",
    "tight_set_frozen": "freeze", "equality_edge_added": "new edge", "thawed": "thaw",
}  # fmt: skip


def _in_words(command: list[str]) -> str:
    match command:
        case ["@use", name, algorithm] if name in EXAMPLES:
            return f"{EXAMPLES[name].market.title} · {ALGORITHM_NAMES.get(algorithm, algorithm)}"
        case ["@market", algorithm]:
            return ALGORITHM_NAMES.get(algorithm, algorithm)
        case ["@show", stretch, *_]:
            return " to ".join(map(_moment_in_words, stretch.split("..")))
        case ["@chart" | "@table" as kind, name, *_]:
            return f"{name.replace('-', ' ')} {kind[1:]}"
        case ["@ask" | "@choose", *_]:
            return "a question"
    return ""


def _moment_in_words(moment: str) -> str:
    event, *deeper = moment.split("/")
    kind, _, place = event.partition("#")
    name = _EVENTS.get(kind, kind.replace("_", " "))
    levels = [f"{level} {k}" for level, k in zip(("max-flow", "part"), deeper, strict=False)]
    return ", ".join([name if name.startswith("the ") else f"{name} {place or 1}", *levels])


_CHOOSES = re.compile(r"^@use .*|^@market .*(?:\n.*\S.*)*", re.MULTILINE)
_NEEDS_A_RUN = re.compile(
    r"^@(?!choose\s*$|chart (staircase|carousel|routes|pipes|experiment))|\{\{", re.MULTILINE
)


def _context_after(body: str) -> str:
    """The commands that choose the run which is in use at the end of this text."""
    if not (chosen := list(_CHOOSES.finditer(body))):
        return ""
    last = chosen[-1]
    reports = re.findall(r"^@report .*", body[last.end() :], re.MULTILINE)
    return "\n".join([last[0] + ("\n" if last[0].startswith("@market") else ""), *reports[-1:]])
