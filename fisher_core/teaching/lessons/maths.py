"""A lesson's TeX as MathML, which browsers typeset by themselves.

latex2mathml passes on links, styles and whatever stands in \\text, so its tree is written out
here again, with only the elements and attributes that lay out a formula.
"""

import html
import re
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

LONGEST = 2000
"""Characters of one formula."""

_ELEMENTS = {
    *("mi", "mn", "mo", "mtext", "mspace", "mrow", "mstyle", "mphantom", "mpadded"),
    *("mfrac", "msqrt", "mroot", "msub", "msup", "msubsup", "munder", "mover", "munderover"),
    *("mtable", "mtr", "mtd"),
}
_ATTRIBUTES = {
    *("accent", "columnalign", "displaystyle", "fence", "form", "linethickness", "lspace"),
    *("mathcolor", "mathvariant", "maxsize", "minsize", "movablelimits", "rspace", "scriptlevel"),
    *("stretchy", "width"),
}
_PLAIN_VALUE = re.compile(r"#?[\w .%-]{1,20}")
_THIN = "0.17em"


def as_mathml(tex: str, block: bool = False) -> str:
    """A formula that cannot be read is shown as it was typed.

    >>> as_mathml("p_j")
    '<math><mrow><msub><mi>p</mi><mi>j</mi></msub></mrow></math>'
    """
    try:
        if len(tex) > LONGEST:
            raise ValueError("too long")
        tree = convert_to_element(tex, display="block" if block else "inline")
        inside = "".join(map(_written, tree))
    except Exception:  # its errors share no base class, and deep nesting gives RecursionError
        inside = ""
    if not inside:
        return f'<code class="bad-maths">{html.escape(tex)}</code>'
    return f'<math display="block">{inside}</math>' if block else f"<math>{inside}</math>"


def _written(node: Element) -> str:
    tag = node.tag if node.tag in _ELEMENTS else "mrow"
    text = html.unescape(node.text or "")
    about = {k: v for k, v in node.items() if k in _ATTRIBUTES and _PLAIN_VALUE.fullmatch(v)}
    if tag in {"mi", "mo"} and text.startswith("\\"):
        raise ValueError(f"{text} is no command")
    if tag == "mi" and text in {"≈", "−", "×", "÷", "≤", "≥"}:
        tag = "mo"
    elif tag in {"mi", "mo"} and len(text) > 1 and text.isalpha() and not about.get("mathvariant"):
        tag, about = "mo", about | {"lspace": _THIN, "rspace": _THIN}  # ln, max, exp
    elif tag == "mo" and text in {"/", "‖", "|"}:
        about = {"lspace": "0", "rspace": "0", "stretchy": "false"} | about
    elif tag == "mi" and re.fullmatch("[Α-Ω]", text):
        about["mathvariant"] = "normal"  # as TeX sets capital Greek
    elif tag == "msub" and node[0].text in {"max", "min"}:
        tag = "munder"  # the browser moves it to the side in a line of text
    if text in {"max", "min"}:
        about["movablelimits"] = "true"
    attributes = "".join(f' {name}="{value}"' for name, value in about.items())
    return f"<{tag}{attributes}>{html.escape(text)}{''.join(map(_written, node))}</{tag}>"
