"""What a heading or a row's label suggests, in a table that another program or a person made.

A hint only says where to look: `rules.py` asks the values too. None is consulted in writing a file,
or in reading a saved one.
"""

import re
from functools import lru_cache

from fisher_core.formats.labels import SUPPLIES, Label, reserved, unguard, words_of
from fisher_core.market import MAX_NAME

_PHRASES = {
    Label.BUYER: "row label, voter, member, heir, child, employee, attendee, nickname, username, "
    "user name, full name, teilnehmer, étudiant, estudiante, alumno",
    Label.NAME_PART: "first name, last name, given name, family name, surname, forename, "
    "firstname, lastname, vorname, nachname, prénom, apellido",
    Label.INDEX: "uid, uuid, key, idx, obs, matrikel, matrikelnummer, matrikelnr, matricule, "
    "matricola, matrícula, studentid, userid, respondentid, sid",
    Label.GOOD: "object, option, alternative, variable, commodity, task, gut, ware, bien, objet",
    Label.WEIGHT: "weight, entitlement, weighting, wt, purchasing power, spending money, "
    "pocket money, gewicht, anspruch, poids, peso",
    Label.TOKENS: "share, point, token, credit, coin, priority, balance, claim, salary, "
    "price, cost",
    Label.STOCK: "count, quota, multiplicity, multiplicities, availability, how many, place, "
    "slot, spot, vacancies, limit, cap, on hand, anzahl, bestand, vorrat, kapazität, plätze, "
    "quantité, capacité, cantidad, capacidad, quantità, quantidade, aantal, количество, 数量",
    Label.MARGIN: "all, overall, avg, margin, σ, tot, alle, tous, todos, moyenne, mittelwert, "
    "durchschnitt, promedio, media, suma, somma, totaal, gesamtergebnis, total général",
    Label.TIME: "timestamp, time stamp, time, date, datetime, submitted, submitted at, submitdate, "
    "created, created at, updated at, zeitstempel, horodateur, marca temporal, datum, fecha",
    Label.REMARK: "email address, e mail address, mail, ip address, feedback, reason",
    Label.PERSONAL: "age, gender, sex, semester, year of study, year of birth, birth year, gpa, "
    "zip, zip code, postcode, postal code, latitude, longitude, location latitude, "
    "location longitude, alter, âge, edad",
    Label.FORM: "status, progress, finished, duration, score, total score, total point, year, "
    "group, section, class, phone, mobile, seed, lastpage, last page, language, consent, "
    "external reference, custom data 1, time taken, time spent",
    Label.VALUE: "value, utility, utilities, valuation, rating, bid, wtp, willingness to pay, wert",
}
_LABELS = {phrase: label for label, text in _PHRASES.items() for phrase in text.split(", ")}
_OF_SUPPLIES = (
    "#, no, nr, number, num, n, of, in, on, per, the, for, each, sale, total, max, maximum, left, "
    "offered, initial, good, goods, item, items, course, class, size, j"
)
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")
_CORNER = re.compile(r"\s*(?:\\+|/|\||↓|×| by | x | vs\.? )\s*")
_ORDINAL = r"(?:\d+ (?:st|nd|rd|th)|first|second|third|fourth|fifth|top|last)"
_PATTERNS = {
    Label.RANK: r"(?:.* )?(?:rank|ranks|ranking|ranked|order of preference|rangfolge)(?: .*)?",
    Label.CHOICE: rf"(?:.* )?{_ORDINAL} (?:choice|preference|pick)|(?:choice|pref\w*|pick) \d+",
}
_PATTERNS_UNLESS_A_QUESTION = {
    Label.WEIGHT: r"[bemw] ?[iᵢ]",  # the symbols of papers and textbooks
    Label.NAME_PART: r"(?:.* )?(?:first|last) name",
    Label.BUYER: r"(?:.* )?your (?:full )?name|name of (?:the )?\w+|who are you",
    Label.INDEX: r"(?:.* )?your .*\b(?:id|number)|(?:\w+ ){1,2}(?:id|number|no|nr|num|code|#)",
    Label.TIME: r"(?:start|end|completion|recorded|submission|submit|last modified) (?:time|date)",
    Label.REMARK: r"(?:.* )?(?:comments?|remarks|e ?mail|anything else)(?: .*)?",
    Label.MARGIN: r"(?:total|sum|mean|average) (?:of|per|over|value|score|rating|points|bid)\b.*"
    r"|(?:row|col|column|class|group|overall) (?:sum|mean|average|avg|total)s?",
    Label.PERSONAL: r"how old are you|(?:.* )?your age",
}


@lru_cache(maxsize=4096)
def _meaning(label: str) -> Label | None:
    spaced = _CAMEL.sub(" ", label)
    phrase = " ".join(words_of(spaced))
    if label.endswith("]") and phrase.count(" ") > 1:  # one of a form's grid of questions
        return _matching(phrase, _PATTERNS)
    return (
        reserved(label)
        or _corner(label)
        or _LABELS.get(phrase)
        or _LABELS.get(phrase.removesuffix("s"))
        or _compound(phrase.split())
        or reserved(spaced)
        or _matching(phrase, _PATTERNS)
        or _matching(phrase, _PATTERNS_UNLESS_A_QUESTION)
    )


def meaning(label: str) -> Label | None:
    """What a label is reserved for, or else what it hints at.

    >>> [meaning(text).name for text in ["StudentID", "Units available", "Buyers / Goods"]]
    ['INDEX', 'STOCK', 'BUYER']
    """
    if not label or label.startswith("'") or len(label) > MAX_NAME or label.isdecimal():
        return None
    return _meaning(label)


def is_margin(label: str) -> bool:
    """Whether a label speaks of totals or means. Only the numbers under it can bear that out."""
    if meaning(label) in {Label.TOTAL, Label.MARGIN}:
        return True
    words = words_of(label) if len(label) <= MAX_NAME and not label.startswith("'") else []
    return len(words) > 1 and any(meaning(word) is Label.TOTAL for word in words)


def name_in(cell: str) -> str:
    """A name without the apostrophe that keeps it from being taken for a label or a hint."""
    return cell[1:] if cell.startswith("'") and meaning(cell[1:]) else unguard(cell)


def _corner(label: str) -> Label | None:
    """A corner such as "Buyers \\ Goods" says what the rows are, and then what the columns are."""
    parts = _CORNER.split(label)
    if len(parts) != 2:
        return None
    rows, columns = map(meaning, parts)
    if rows is Label.GOOD and columns is Label.BUYER:
        return Label.GOODS_BY_BUYERS
    plain = "\\" in label and all(parts)
    return Label.BUYER if plain or rows is Label.BUYER or columns is Label.GOOD else None


def _compound(words: list[str]) -> Label | None:
    labels = [reserved(w) or _LABELS.get(w) or _LABELS.get(w.removesuffix("s")) for w in words]
    if len(words) == 2 and labels[0] is Label.GOOD and labels[1] in {Label.INDEX, Label.BUYER}:
        return Label.GOOD
    if len(words) == 2 and labels[0] is Label.BUYER and labels[1] is Label.WEIGHT:
        return Label.WEIGHT
    fillers = _OF_SUPPLIES.split(", ")
    rest = [label for word, label in zip(words, labels, strict=True) if word not in fillers]
    counted = "of" in words and labels[0] is Label.INDEX and labels[-1] is Label.GOOD
    return Label.STOCK if (rest or counted) and SUPPLIES.issuperset(rest) else None


def _matching(phrase: str, patterns: dict[Label, str]) -> Label | None:
    return next((label for label, text in patterns.items() if re.fullmatch(text, phrase)), None)
