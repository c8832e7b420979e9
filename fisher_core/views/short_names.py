"""Ways to shorten names so that they still differ. A painter takes the first that fits."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from fisher_core.teaching.words import distinctive

LENGTHS = (60, 44, 34, 27, 22, 18, 15, 13, 11, 9, 8, 7, 6, 5, 4)

_Letters = Sequence[str]


@lru_cache(16)
def short_forms(names: tuple[str, ...]) -> list[list[str]]:
    """For each name, itself and then ever shorter forms, none of which stands for another name.

    >>> courses = "Introduction to Microeconomics", "Introduction to Macroeconomics", "Law"
    >>> [forms[3] for forms in short_forms(courses)[:2]]
    ['Introd…Microecono…', 'Introd…Macroecono…']
    """
    brief = distinctive(names)
    forms = [list(dict.fromkeys(pair)) for pair in zip(names, brief, strict=True)]
    spelled = [letters(name) for name in brief]
    for length in LENGTHS:
        long = {k: name for k, name in enumerate(spelled) if len(name) > length}
        for k, form in _cut(long, length, spelled).items():
            forms[k].append(form)
    return forms


def letters(text: str) -> list[str]:
    """The characters, each with the accents, vowel signs and joined emoji that belong to it."""
    if text.isascii():
        return list(text)
    found: list[str] = []
    for character in text:
        belongs = unicodedata.category(character).startswith("M") or character == "\u200d"
        if found and (belongs or found[-1].endswith("\u200d")):
            found[-1] += character
        else:
            found.append(character)
    return found


def _cut(long: dict[int, list[str]], length: int, everyone: Sequence[_Letters]) -> dict[int, str]:
    """Names lose their middles. Those that then look alike keep the place where they differ."""
    if not long:
        return {}
    tail = (length - 1) * 2 // 5
    head = length - 1 - tail

    def ends(k: int) -> str:
        return "".join([*everyone[k][:head], "…", *everyone[k][-tail:]])

    cut = {}
    for form, twins in _classes(range(len(everyone)), ends).items():
        if len(twins) == 1:
            cut[twins[0]] = form
            continue
        columns = zip(*[everyone[k] for k in twins], strict=False)
        shared = next((at for at, column in enumerate(columns) if len(set(column)) > 1), head)
        cut |= {k: _around(everyone[k], shared, length) for k in twins}
    for twins in _classes(cut, cut.__getitem__).values():
        for k in twins if len(twins) > 1 else ():
            number = f"…#{k + 1}"
            cut[k] = "".join(everyone[k][: max(length - len(number), 0)]) + number
    return {k: cut[k] for k in long}


def _around(name: _Letters, place: int, length: int) -> str:
    """The start of the name, and the part that holds this place, from its word's start if near."""
    head = length // 3 if length > 7 else 0
    room = length - head - 2
    starts = [at for at in range(max(place - room + 1, 1), place + 1) if name[at - 1] == " "]
    start = starts[-1] if starts else max(place - room // 3, 0)
    if len(name) - start <= room + 1:
        return "".join([*name[:head], "…", *name[-room - 1 :]])
    return "".join([*name[:head], "…", *name[start : start + room], "…"])


def _classes(members: Iterable[int], look: Callable[[int], str]) -> dict[str, list[int]]:
    classes = defaultdict(list)
    for k in members:
        classes[look(k)].append(k)
    return classes
