"""A bank as Moodle XML: a category, with one Cloze question for each variant."""

import base64
from collections.abc import Iterable
from html import escape
from itertools import count
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from fisher_core.homework.assignment import TYPING, Assignment, Part
from fisher_core.homework.markup import market_html, pause_html, solution_html
from fisher_core.homework.picture import picture_png

KEY_LENGTH = 7
"""Moodle makes a box as wide as its key, so all keys are padded to one length."""


def moodle_xml(title: str, assignments: Iterable[Assignment]) -> bytes:
    quiz = Element("quiz")
    _text(SubElement(quiz, "question", type="category"), "category", f"$course$/top/{title}")
    for assignment in assignments:
        question, name = SubElement(quiz, "question", type="cloze"), f"{assignment.number:03}"
        _text(question, "name", f"Variant {name}")
        text = _text(question, "questiontext", _cloze(assignment, f"graph-{name}.png"), html=True)
        for state in (pause.state for pause in assignment.pauses if pause.drawn):
            file = SubElement(text, "file", name=f"graph-{name}.png", path="/", encoding="base64")
            file.text = base64.b64encode(picture_png(assignment.market, state)).decode()
        _text(question, "generalfeedback", "".join(map(solution_html, assignment.parts)), html=True)
    indent(quiz)
    return bytes(tostring(quiz, "utf-8", xml_declaration=True))


def _text(parent: Element, tag: str, text: str, html: bool = False) -> Element:
    element = SubElement(parent, tag, {"format": "html"} if html else {})
    SubElement(element, "text").text = text
    return element


def _cloze(assignment: Assignment, picture: str) -> str:
    pieces, numbers = [market_html(assignment), f"<p>{TYPING}</p>"], count(1)
    for pause in assignment.pauses:
        pieces.append(pause_html(pause, f"@@PLUGINFILE@@/{picture}"))
        for part in pause.parts:
            pieces.append(f"<p><strong>{next(numbers)}.</strong> {escape(part.prompt)}</p>")
            pieces.append(f"<div>{_boxes(part)}</div>")
    return "".join(pieces)


def _boxes(part: Part) -> str:
    """With `=` for right choices, a wrong tick cancels a right one. Weights would let all pass."""
    if part.choices:
        marked = [f"={choice}" if choice in part.right else choice for choice in part.choices]
        return f"{{{part.points}:{'MC' if part.only_one else 'MRH'}:{'~'.join(marked)}}}"
    points = part.points // len(part.keys)
    return " ".join(f"{label} = {{{points}:NM:={_padded(key)}:0}}" for label, key in part.keys)


def _padded(key: str) -> str:
    return (key if "." in key else f"{key}.").ljust(KEY_LENGTH, "0")
