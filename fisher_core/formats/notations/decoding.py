"""From bytes to text: what the file marks, else UTF-8, else a guess that is reported."""

import codecs
import re
from dataclasses import dataclass

from fisher_core.errors import MarketError
from fisher_core.exact import quote

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_SAMPLE = 100_000
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_FOREIGN_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")

# Statistical detection needs more text than a few names give. So the Latin code pages, whose
# accents stand among ASCII letters, are tried first, each with the letters that it is used for.
_WESTERN = "àáâãäåæçèéêëíîïñòóôõöøùúûüßœ"
_LATIN = {
    "cp1252": _WESTERN + "ìšž",
    "cp1250": "áäąăâćčçďéęěíîĺľłńňóôöőřśšşťţúůüűýźżž",
    "mac_roman": _WESTERN,
    "cp850": _WESTERN,
    "cp1254": "çğıöşüâİ",
}
_SYMBOLS = re.compile(
    r"[€£¥\xa0–—°½¼¾]|(?<=[a-zA-Z])’(?=s\b)|(?<=\b[ODLdl])’|[“”„](?!\w)|(?<!\w)[“„]"
)
_OTHERS = ["cp1251", "koi8_r", "cp866", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gb18030",
           "big5", "euc_kr", "cp1250", "cp1252", "cp1257"]  # fmt: skip


@dataclass(frozen=True)
class Decoded:
    text: str
    encoding: str
    notices: list[str]


def decode(data: bytes, encoding: str | None) -> Decoded:
    known = encoding or _marked(data) or _unmarked_utf16(data) or _utf8(data)
    chosen = known or _guess(data)
    text = _decode(data, chosen)
    if _CONTROL.search(text, 0, _SAMPLE) and ("\0" in text or not known):
        raise MarketError("The file is not text. Give a CSV, TSV, xlsx or JSON file.")
    name = codecs.lookup(chosen).name.upper().replace("CP125", "Windows-125")
    if known:
        return Decoded(text, name, [])
    words = [word for word in re.split(r"[\s,;\"]", text[:_SAMPLE]) if not word.isascii()]
    word = next(filter(str.isalpha, words), words[0] if words else "")  # a name, if there is one
    example = f", which gives {quote(word)}" if word else ""
    notice = (
        f"The file is not UTF-8 and is read as {name}{example}. "
        "If names look wrong, choose the encoding or save the file as UTF-8."
    )
    return Decoded(text, name, [notice])


def _decode(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise MarketError(
            f"Line {line} is not valid {encoding}: the file is damaged or has another encoding."
        ) from None
    except (LookupError, ValueError):
        raise MarketError(
            f"{quote(encoding)} is not a known text encoding; try utf-8, utf-16 or cp1252."
        ) from None


def _marked(data: bytes) -> str | None:
    return next((name for mark, name in _MARKS if data.startswith(mark)), None)


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits and separators leave every other byte of UTF-16 zero."""
    sample = data[:_SAMPLE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _utf8(data: bytes) -> str | None:
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _guess(data: bytes) -> str:
    first = re.search(rb"[\x80-\xff]", data)
    start = max(first.start() - 100, 0) if first else 0
    lines = data[start : start + _SAMPLE].splitlines()
    sample = b"\n".join(lines[:-1] if len(data) > start + _SAMPLE and lines[1:] else lines)
    words = [word for word in _FOREIGN_WORD.findall(sample) if not word.isascii()]
    for encoding, letters in _LATIN.items():
        if all(_is_latin(word.decode(encoding, "replace"), letters) for word in words):
            return encoding
    from charset_normalizer import from_bytes

    names = b" ".join(re.findall(rb"[^\s,;\"]+", sample.translate(None, b"0123456789")))
    best = from_bytes(names, cp_isolation=_OTHERS).best()
    if best:
        return best.encoding
    return "latin-1" if "\ufffd" in sample.decode("cp1252", "replace") else "cp1252"


def _is_latin(word: str, letters: str) -> bool:
    """Whether a word is plausible: known accents, among ASCII letters, in a sensible case."""
    word = _SYMBOLS.sub("", word)
    accents = [c for c in word if not c.isascii()]
    if not all(c in letters or c.lower() in letters for c in accents):
        return False
    if len(accents) == len(word) > 1:
        return False
    return word.isupper() or not any(c.isupper() for c in word[1:] if not c.isascii())
