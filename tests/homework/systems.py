"""Reads a bank as Moodle and Canvas do, and marks answers by their rules."""

import io
import re
import zipfile
from fractions import Fraction
from typing import NamedTuple
from xml.etree import ElementTree

from tests.homework.solver import Page

BOX = re.compile(r"\{(\d+):(NM|MC|MRH):([^}]*)\}")


class Asked(NamedTuple):
    text: str  # all that the student has read by here
    prompt: str
    choices: list[str]
    points: int
    mark: object  # from ticked choices, or typed texts, to the points that they earn


def typed_number(text):
    """Both systems drop a comma, and stop at a slash."""
    return Fraction(re.match(r"[\d.]+", text.replace(",", ""))[0])


def ticks(chosen, right):
    return max(Fraction(len(chosen & right) - len(chosen - right), len(right)), 0)


def moodle_questions(data):
    """For each variant, its parts."""
    for question in ElementTree.fromstring(data).findall("question[@type='cloze']"):
        text = Page(question.findtext("questiontext/text")).text
        parts = re.finditer(r"(?m)^\d\. +(.*)\n(.*)", text)
        yield [_cloze(BOX.sub("", text[: p.start()]), p[1], BOX.findall(p[2])) for p in parts]


def _cloze(text, prompt, boxes):
    points = sum(int(weight) for weight, _, _ in boxes)
    if boxes[0][1] == "NM":

        def mark(typed):
            keys = [(int(w), *map(Fraction, key[1:].split(":"))) for w, _, key in boxes]
            pairs = zip(keys, map(typed_number, typed), strict=True)
            return sum(weight for (weight, key, slack), x in pairs if abs(x - key) <= slack)

        return Asked(text, prompt, [], points, mark)
    choices = boxes[0][2].split("~")
    right = {choice[1:] for choice in choices if choice.startswith("=")}
    choices = [choice.removeprefix("=") for choice in choices]
    return Asked(text, prompt, choices, points, lambda chosen: points * ticks(chosen, right))


def canvas_groups(data):
    """For each group, the questions of which it draws one."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    manifest = ElementTree.fromstring(archive.read("imsmanifest.xml"))
    path = manifest.find(".//{*}resource[@type='imsqti_xmlv1p2']/{*}file").get("href")
    for group in ElementTree.fromstring(archive.read(path)).findall(".//{*}section/{*}section"):
        assert group.findtext(".//{*}selection_number") == "1"
        points = int(group.findtext(".//{*}points_per_item"))
        yield [_item(item, points, archive) for item in group.findall("{*}item")]


def _item(item, points, archive):
    html = item.findtext("{*}presentation/{*}material/{*}mattext")
    assert len(html) < 16_384
    for picture in re.findall(r"%24IMS-CC-FILEBASE%24/([^\"]+)", html):
        assert archive.getinfo(picture)
    text, prompt = Page(html).text, Page(re.search("<strong>(.*?)</strong>", html)[1]).text
    kind = item.findtext(".//{*}fieldentry")
    labels = {
        e.get("ident"): e.findtext(".//{*}mattext") for e in item.findall(".//{*}response_label")
    }
    if kind == "numerical_question":
        low, high = (Fraction(item.findtext(f".//{{*}}{tag}")) for tag in ("vargte", "varlte"))
        return Asked(text, prompt, [], points, lambda t: points * (low <= typed_number(*t) <= high))
    if kind == "fill_in_multiple_blanks_question":
        paths = [
            f".//*[@ident='response_{name}']/*//{{*}}mattext"
            for name in re.findall(r"\[(\w+)\]", html)
        ]
        accepted = [{e.text for e in item.findall(path)} for path in paths]

        def mark(typed):
            hits = sum(t.strip().lower() in a for t, a in zip(typed, accepted, strict=True))
            return Fraction(points * hits, len(accepted))

        return Asked(text, prompt, [], points, mark)
    wrong = {e.text for e in item.findall(".//{*}not/{*}varequal")}
    right = {labels[e.text] for e in item.findall(".//{*}varequal") if e.text not in wrong}
    return Asked(text, prompt, [*labels.values()], points, lambda c: points * ticks(c, right))
