"""What the teacher's page, the projector and a phone are sent: all that they show, in words.

`pages/classroom/browser` has a script for each value of "screen".
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import segno

from fisher_core.classroom.address import how_to_open
from fisher_core.classroom.questions import Votes
from fisher_core.classroom.records import Asked, Class, Stage
from fisher_core.classroom.student import Phone
from fisher_core.classroom.teacher import Desk, Poll, answered
from fisher_core.market import count
from fisher_core.teaching.words import told_apart

Screen = dict[str, Any]

MOST_BARS = 5

TEACHERS_PAUSE = 250
"""Milliseconds between a reply and the next request."""

RESTRAINT = 4
"""A phone adds so many times its last wait to its pause, which leaves a busy server to answers."""


def phones_pause(students: int) -> int:
    """A second, or longer in a class that would otherwise send over 40 requests a second."""
    return max(1000, students * 1000 // 40)


def entrance(code: str, classes: Sequence[tuple[str, str]], problem: str = "") -> Screen:
    returns = [[other, f"Return to {other} as {nickname}"] for other, nickname in classes]
    return {"screen": "entrance", "code": code, "returns": returns, "problem": problem}


def teachers_page(desk: Desk, addresses: Sequence[str]) -> Screen:
    held, here = desk.held, [member for member in desk.members if not member.removed]
    ready = answered(here)
    buyers = [member for member in desk.members if member.buyer is not None]
    made = f"The market was made with {count(len(buyers), 'buyer')}." if held.market else ""
    if held.sale:
        made += " Their phones show their baskets."
    if held.market and ready != buyers:
        made += " Open it again to make it of those who have answered by now."
    return {
        "screen": "teacher",
        "pause": TEACHERS_PAUSE,
        "invitation": _invitation(held, addresses),
        "students": count(len(here), "student"),
        "roster": [[member.id, member.nickname, member.removed] for member in desk.members],
        "goods": held.goods,
        "count": _count(len(ready), len(here)),
        "replace": f"Change the goods and drop {count(len(ready), 'answer')}" if ready else "",
        "made": made,
        "asked": f"{count(desk.questions, 'question')} so far." if desk.questions else "",
    }


def projector(poll: Poll, addresses: Sequence[str], kinds: Sequence[str], is_ours: bool) -> Screen:
    """`kinds` are the questions at the step on show, which `is_ours` if of the class's market."""
    return {
        "screen": "room",
        "pause": TEACHERS_PAUSE,
        "invitation": _invitation(poll.held, addresses),
        "students": count(poll.students, "student"),
        "offers": [[kind, _offer(kind, kinds)] for kind in kinds],
        "ours": is_ours,
        "sold": is_ours and bool(poll.held.sale),
        "question": poll.question and _question(poll, poll.question),
    }


def phone(seen: Phone) -> Screen:
    held, me = seen.held, seen.me
    if me.removed:
        status = "The teacher has removed you from this class."
    elif not held.goods:
        status = "You are in. Keep this page open: what the teacher asks appears here."
    elif me.buyer is not None:
        status = "You are a buyer in the market. Your basket appears here when its run ends."
    elif held.market and me.utilities:
        status = "Saved. The market was made before that, so ask the teacher to open it again."
    else:
        status = "Saved. You can change it until the market opens." if me.utilities else ""
    return {
        "screen": "phone",
        "pause": phones_pause(seen.students),
        "restraint": RESTRAINT,
        "code": held.code,
        "who": f"{me.nickname} · class {held.code}",
        "status": status,
        "goods": held.goods if me.buyer is None and not me.removed else [],
        "utilities": me.utilities,
        "basket": seen.basket and seen.basket._asdict(),
        "question": seen.question and _own_question(seen, seen.question),
    }


def _invitation(held: Class, addresses: Sequence[str]) -> Screen:
    address = held.address or next(iter(addresses), "")
    link = address and f"{address}/class?join={held.code}"
    return {
        "code": held.code,
        "address": address and f"{address.removeprefix('http://')}/class",
        "link": link,
        "qr": link and _qr_code(link),
        "chosen": held.address,
        "addresses": list(addresses),
        "command": "" if addresses else how_to_open(),
    }


@lru_cache(maxsize=128)
def _qr_code(link: str) -> str:
    return segno.make_qr(link, error="m").png_data_uri(scale=1, border=3)


def _count(answers: int, students: int) -> Screen:
    verb = "has" if answers == 1 else "have"
    return {"answers": answers, "of": students, "text": f"{answers} of {students} {verb} answered"}


def _offer(kind: str, kinds: Sequence[str]) -> str:
    """A button must not tell which event comes while that is a question too."""
    last = "Where?" if "first" in kinds else "Which goods?"
    return {"first": "Which event?", "factor": "At what x?", "thawing": "What thaws?"}.get(
        kind, last
    )


def _question(poll: Poll, question: Asked) -> Screen:
    card, revealed = question.card, question.stage == Stage.REVEALED
    answers = sum(votes.students for votes in poll.tally)
    counted = _count(answers, poll.students)
    if revealed:
        right = sum(votes.students for votes in poll.tally if votes.right)
        counted["text"] = f"{right} of {answers} right"
    return {
        "id": question.id,
        "step": question.step,
        "stage": question.stage,
        "prompt": card.prompt,
        "count": counted,
        "bars": _bars(poll.tally, question) if question.stage > Stage.OPEN else [],
        "solution": card.solution if revealed else "",
    }


def _bars(tally: Sequence[Votes], question: Asked) -> list[Votes]:
    """The commonest answers. With the reveal they are marked, and a right one is among them."""
    revealed = question.stage == Stage.REVEALED
    shown = list(tally if len(tally) <= MOST_BARS else tally[: MOST_BARS - 1])
    if revealed and not any(votes.right for votes in shown):
        unsaid = Votes(question.card.right[0], 0, True)
        shown.append(next((votes for votes in tally if votes.right), unsaid))
    words = told_apart(*[votes.said for votes in shown])
    bars = [
        Votes(said, votes.students, votes.right and revealed)
        for said, votes in zip(words, shown, strict=True)
    ]
    others = sum(votes.students for votes in tally if votes not in shown)
    return [*bars, Votes("Other answers", others, False)] if others else bars


def _own_question(seen: Phone, question: Asked) -> Screen:
    card, verdict = question.card, seen.verdict
    said = f"Your answer: {seen.said}." if seen.said else ""
    if question.stage == Stage.OPEN:
        said = said and f"{said} You can change it until the tally."
    elif not said:
        said = "This question has closed."
    return {
        "id": question.id,
        "open": question.stage == Stage.OPEN,
        "prompt": card.prompt,
        "choices": card.choices,
        "field": card.field,
        "sides": card.sides,
        "said": said,
        "right": verdict and verdict.right,
        "why": verdict.text if verdict and not verdict.right else "",
        "solution": card.solution,
    }
