"""The Share dialog: the link and its QR code, or for a large market, its file."""

import re
from urllib.parse import urlencode

import segno

from fisher_core.answers.address import SHARED_KEYS
from fisher_core.answers.lessons import share_blocks
from fisher_core.answers.visit import Dialog, Visit
from fisher_core.formats import write_market
from fisher_core.market import Market
from fisher_core.views.blocks import Block, copy, download, html, notice, side_by_side, text

LONGEST_QR = 1200
"""Characters. A longer link makes a code too fine to scan across a room."""

FILES = {"csv": "text/csv", "json": "application/json"}


def dialog(visit: Visit) -> Dialog:
    blocks = _files(visit.market) if "large" in visit.source.query else _link(visit)
    if visit.fault:
        blocks.insert(
            0, notice("A cell cannot be read yet, so this is the market before that edit.")
        )
    if adding := share_blocks(visit):
        blocks.append(html("<hr>"))
    return Dialog("Share", [*blocks, *adding])


def file_stem(market: Market) -> str:
    return re.sub(r"\W+", "-", market.title.lower()).strip("-")[:60] or "market"


def _link(visit: Visit) -> list[Block]:
    reachable = visit.setup.reachable(visit.url)
    page = reachable or visit.url
    look = {key: visit.get(key) for key in SHARED_KEYS if visit.get(key)}
    query = urlencode(visit.source.query | {"algorithm": visit.algorithm} | look)
    link = f"{page}{'&' if '?' in page else '?'}{query}"
    blocks = [text("The link holds the whole market, and opens it as you see it now."), copy(link)]
    if not reachable:
        command = visit.setup.how_to_be_reached()
        advice = " To let a room in, start the app like this:" if command else ""
        blocks.append(text(f"It works on this computer only.{advice}", "aside"))
        return [*blocks, copy(command)] if command else blocks
    if len(link) > LONGEST_QR:
        return [*blocks, text("The link is too long for a QR code.", "aside")]
    code = segno.make_qr(link, error="l").svg_inline(omitsize=True, light="#fff")
    picture = f'<div class="qr" role="img" aria-label="The link as a QR code">{code}</div>'
    return [*blocks, html(picture)]


def _files(market: Market) -> list[Block]:
    stem = file_stem(market)
    files = [
        download(f"Market as {kind.upper()}", f"{stem}.{kind}", mime, write_market(market, kind))
        for kind, mime in FILES.items()
    ]
    warning = notice("This market is too large for a link. Send its file instead.")
    return [warning, side_by_side(*files)]
