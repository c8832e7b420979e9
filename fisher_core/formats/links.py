"""A market inside an address: the format number, a dot, and compressed JSON in base64url."""

import base64
import json
import re
import zlib

from fisher_core.errors import MarketError
from fisher_core.formats import limits
from fisher_core.formats.document import FORMAT, check_format, read_document, to_document
from fisher_core.formats.notations.literal import parse_json
from fisher_core.market import Market, size_of

_DAMAGED = "The link is cut off or damaged. Copy all of it again, or ask for the market as a file."


class LinkTooLong(MarketError):
    """The market does not fit in an address, and has to travel as a file."""


def encode_link(market: Market) -> str:
    # A number takes two bytes at least, so the largest markets are known not to fit.
    if 2 * len(market.buyers) * len(market.goods) <= limits.MAX_LINK_BYTES:
        data = json.dumps(to_document(market), ensure_ascii=False, separators=(",", ":")).encode()
        if len(data) <= limits.MAX_LINK_BYTES:
            token = f"{FORMAT}." + base64.urlsafe_b64encode(zlib.compress(data)).decode().strip("=")
            if len(token) <= limits.MAX_LINK:
                return token
    raise LinkTooLong(
        f"This market ({size_of(market)}) is too large for a link, which holds "
        f"{limits.MAX_LINK:,} characters. Share it as a file."
    )


def decode_link(token: str) -> Market:
    number, _, payload = token.strip().partition(".")
    if not re.fullmatch(r"[1-9][0-9]{0,8}", number):
        raise MarketError(_DAMAGED)
    check_format(number, "The link")
    limits.check(len(token.strip()), limits.MAX_LINK, "The link", "characters")
    # A full stop or bracket after a link in a sentence is often copied with it.
    return read_document(parse_json(_unpack(payload.rstrip("=.,)>"))))


def _unpack(payload: str) -> str:
    unpacker = zlib.decompressobj()
    try:
        packed = base64.b64decode(payload + "=" * (-len(payload) % 4), b"-_", validate=True)
        data = unpacker.decompress(packed, limits.MAX_LINK_BYTES + 1)
        if unpacker.eof and not unpacker.unused_data and len(data) <= limits.MAX_LINK_BYTES:
            return data.decode()
    except (ValueError, zlib.error):
        raise MarketError(_DAMAGED) from None
    limits.check_size(len(data), limits.MAX_LINK_BYTES, "Unpacked, the link")
    raise MarketError(_DAMAGED)
