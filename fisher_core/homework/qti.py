"""A bank as QTI 1.2 in a zip, for Canvas: a quiz with a group for each part.

Each group draws one question by itself, so every question carries its own market.
"""

import io
import re
import zipfile
from collections.abc import Iterable, Mapping
from html import escape
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from fisher_core.homework.assignment import TYPING, Assignment, Part, Pause
from fisher_core.homework.markup import market_html, pause_html, solution_html
from fisher_core.homework.picture import picture_png


def qti_zip(title: str, assignments: Iterable[Assignment]) -> bytes:
    # Canvas replaces what it has imported under the same identifiers, so they name the bank.
    ident = re.sub(r"[^a-z0-9]+", "_", title.lower()).strip("_")
    root = Element("questestinterop", xmlns="http://www.imsglobal.org/xsd/ims_qtiasiv1p2")
    quiz = SubElement(SubElement(root, "assessment", ident=ident, title=title), "section")
    quiz.set("ident", "root_section")
    groups: dict[str, Element] = {}
    files: dict[str, bytes] = {}
    for assignment in assignments:
        picture = f"images/{ident}_{assignment.number}.png"
        for pause in assignment.pauses:
            if pause.drawn:
                files[picture] = picture_png(assignment.market, pause.state)
            for part in pause.parts:
                if part.name not in groups:
                    groups[part.name] = _group(quiz, f"{ident}_{len(groups) + 1}", part)
                _item(groups[part.name], assignment, pause, part, picture)
    files = {f"{ident}/{ident}.xml": _xml(root), **files}
    return _zipped({"imsmanifest.xml": _manifest(ident, files), **files})


def _group(quiz: Element, ident: str, part: Part) -> Element:
    group = SubElement(quiz, "section", ident=ident, title=part.name)
    selection = _nest(group, "selection_ordering", "selection")
    SubElement(selection, "selection_number").text = "1"
    _nest(selection, "selection_extension", "points_per_item").text = str(part.points)
    return group


def _item(group: Element, assignment: Assignment, pause: Pause, part: Part, picture: str) -> None:
    ident = f"{group.get('ident')}_{assignment.number}"
    item = SubElement(group, "item", ident=ident, title=f"{part.name}, variant {assignment.number}")
    metadata = _nest(item, "itemmetadata", "qtimetadata")
    presentation, processing = SubElement(item, "presentation"), SubElement(item, "resprocessing")
    score = {"maxvalue": "100", "minvalue": "0", "varname": "SCORE", "vartype": "Decimal"}
    SubElement(SubElement(processing, "outcomes"), "decvar", score)
    always = SubElement(processing, "respcondition", {"continue": "Yes"})
    _nest(always, "conditionvar", "other")
    SubElement(always, "displayfeedback", feedbacktype="Response", linkrefid="general_fb")

    text = market_html(assignment) + pause_html(pause, f"%24IMS-CC-FILEBASE%24/{picture}")
    text += f"<p><strong>{escape(part.prompt)}</strong></p>"
    if len(part.keys) > 1:
        text += f"<p>{' '.join(f'{label} = [{label}]' for label, _ in part.keys)}</p>"
    _material(presentation, text + (f"<p>{TYPING}</p>" if part.keys else ""), "text/html")
    write = _choices if part.choices else _blanks if len(part.keys) > 1 else _number
    kind = write(presentation, processing, ident, part)

    for label, entry in {"question_type": kind, "points_possible": str(part.points)}.items():
        field = SubElement(metadata, "qtimetadatafield")
        SubElement(field, "fieldlabel").text, SubElement(field, "fieldentry").text = label, entry
    feedback = SubElement(SubElement(item, "itemfeedback", ident="general_fb"), "flow_mat")
    _material(feedback, solution_html(part), "text/html")


def _choices(presentation: Element, processing: Element, ident: str, part: Part) -> str:
    """Canvas gives partial credit for several answers, but only if this looks all-or-nothing."""
    labels = {f"{ident}_{k}": choice for k, choice in enumerate(part.choices)}
    cardinality = "Single" if part.only_one else "Multiple"
    _labels(
        SubElement(presentation, "response_lid", ident="response1", rcardinality=cardinality),
        labels,
    )
    condition = _condition(processing, "Set", "100")
    every = condition if part.only_one else SubElement(condition, "and")
    for label, choice in labels.items():
        if choice in part.right:
            _compare(every, "varequal", "response1", label)
        elif not part.only_one:
            _compare(SubElement(every, "not"), "varequal", "response1", label)
    return "multiple_choice_question" if part.only_one else "multiple_answers_question"


def _number(presentation: Element, processing: Element, ident: str, part: Part) -> str:
    [(_, key)] = part.keys
    key = key if "." in key else f"{key}.0"  # as Canvas writes its own
    box = SubElement(presentation, "response_str", ident="response1", rcardinality="Single")
    SubElement(
        SubElement(box, "render_fib", fibtype="Decimal"), "response_label", ident=f"{ident}_0"
    )
    either = SubElement(_condition(processing, "Set", "100"), "or")
    _compare(either, "varequal", "response1", key)
    between = SubElement(either, "and")
    for bound in ("vargte", "varlte"):
        _compare(between, bound, "response1", key)
    return "numerical_question"


def _blanks(presentation: Element, processing: Element, ident: str, part: Part) -> str:
    """Blanks are compared as text, so each whole number is listed in its usual spellings."""
    for label, key in part.keys:
        blank = SubElement(presentation, "response_lid", ident=f"response_{label}")
        _material(blank, label)
        spellings = {f"{ident}_{label}_{k}": key + end for k, end in enumerate(["", ".0", ".00"])}
        _labels(blank, spellings)
        condition = _condition(processing, "Add", f"{100 / len(part.keys):.2f}")
        _compare(condition, "varequal", f"response_{label}", next(iter(spellings)))
    return "fill_in_multiple_blanks_question"


def _labels(response: Element, labels: Mapping[str, str]) -> None:
    rendering = SubElement(response, "render_choice")
    for ident, text in labels.items():
        _material(SubElement(rendering, "response_label", ident=ident), text)


def _condition(processing: Element, action: str, score: str) -> Element:
    rule = SubElement(processing, "respcondition", {"continue": "No"} if action == "Set" else {})
    condition = SubElement(rule, "conditionvar")
    SubElement(rule, "setvar", action=action, varname="SCORE").text = score
    return condition


def _compare(parent: Element, test: str, response: str, value: str) -> None:
    SubElement(parent, test, respident=response).text = value


def _material(parent: Element, text: str, kind: str = "text/plain") -> None:
    SubElement(SubElement(parent, "material"), "mattext", texttype=kind).text = text


def _nest(parent: Element, outer: str, inner: str) -> Element:
    return SubElement(SubElement(parent, outer), inner)


def _manifest(ident: str, paths: Iterable[str]) -> bytes:
    root = Element("manifest", identifier=f"{ident}_manifest")
    root.set("xmlns", "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1")
    metadata = SubElement(root, "metadata")
    SubElement(metadata, "schema").text = "IMS Content"
    SubElement(metadata, "schemaversion").text = "1.1.3"
    SubElement(root, "organizations")
    resources = SubElement(root, "resources")
    for k, path in enumerate(paths):
        about = {"identifier": f"{ident}_file_{k}", "type": "webcontent", "href": path}
        if path.endswith(".xml"):
            about = {"identifier": ident, "type": "imsqti_xmlv1p2"}
        SubElement(SubElement(resources, "resource", about), "file", href=path)
    return _xml(root)


def _xml(root: Element) -> bytes:
    indent(root)
    return bytes(tostring(root, "utf-8", xml_declaration=True))


def _zipped(files: Mapping[str, bytes]) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, data in files.items():  # a ZipInfo has a fixed date, so one seed gives one file
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return out.getvalue()
