"""Where the phones in the room can reach this app. Nothing here sends a packet."""

import ipaddress
import os
import re
import shlex
import socket
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

from fisher_core.errors import MarketError
from fisher_core.exact import quote

EVERYWHERE = frozenset({"", "0.0.0.0", "::"})
LONGEST_ADDRESS = 200

_ADDRESS = re.compile(r"https?://(?:[\w.-]+|\[[0-9a-fA-F:.]+\])(?::([0-9]{1,5}))?(?:/[\w.~%/-]*)?")


def room_addresses(page_url: str, listening_host: str | None) -> list[str]:
    """The app's addresses for other devices, best first. Empty if it serves this machine only.

    A page that was not opened through loopback has an address that works already, perhaps
    through a proxy, so that comes first.
    """
    page, host = urlsplit(page_url), listening_host or ""
    port, root = f":{page.port}" if page.port else "", page.path.rpartition("/")[0]
    if not _is_this_machine(page.hostname or ""):
        return [f"{page.scheme}://{page.netloc.rpartition('@')[2]}{root}"]
    hosts = room_hosts() if host in EVERYWHERE else [] if _is_this_machine(host) else [host]
    return [f"{page.scheme}://{f'[{h}]' if ':' in h else h}{port}{root}" for h in hosts]


def room_hosts() -> list[str]:
    """This machine's IPv4 addresses. The adapter with the default route comes first."""
    import psutil

    up = {name for name, stats in psutil.net_if_stats().items() if stats.isup}
    adapters = [
        (name, address.address)
        for name, addresses in psutil.net_if_addrs().items()
        for address in addresses
        if name in up and address.family == socket.AF_INET
        if not _is_this_machine(address.address) and not address.address.startswith("169.254.")
    ]
    default = _default_route()
    adapters.sort(key=lambda adapter: default not in adapter)
    return [host for _, host in adapters] or [socket.gethostname()]


def read_address(text: str, page_url: str) -> str:
    """The address that a teacher typed. A bare host gets the scheme and port of the page.

    >>> read_address("10.0.0.7", "http://127.0.0.1:8501/class")
    'http://10.0.0.7:8501'
    """
    address, page = text.strip().rstrip("/"), urlsplit(page_url)
    if len(address) > LONGEST_ADDRESS:
        raise MarketError(f"The address is longer than {LONGEST_ADDRESS} characters.")
    if "://" not in address:
        bare = page.port and re.fullmatch(r"[\w.-]+", address)
        address = f"{page.scheme or 'http'}://{address}{f':{page.port}' if bare else ''}"
    match = _ADDRESS.fullmatch(address)
    if not match or int(match[1] or 0) > 65535:
        raise MarketError(f"{quote(text)} is not an address. Write it like 192.168.1.20:8501.")
    return address.removesuffix("/class")


def how_to_open() -> str:
    """The command that started this process, changed so that the app listens to the room."""
    python, *words = sys.orig_argv
    start = words.index("-m") + 1 if "-m" in words[:3] else 0
    program, *arguments = words[start:] or [""]
    name = re.split(r"[\\/]", program)[-1].removesuffix(".exe")
    command = [re.split(r"[\\/]", python)[-1].removesuffix(".exe"), "-m", name] if start else [name]
    if name == "streamlit":
        rest = _without("--server.address", arguments[1:])
        return _typed([*command, "run", *rest[:1], "--server.address", "0.0.0.0", *rest[1:]])
    if name not in {"fisher_core", "fisher-market"}:
        return "fisher-market app --host 0.0.0.0"
    options = [*_without("--host", arguments[1:]), "--host", "0.0.0.0"]
    if start and "MAKELEVEL" in os.environ:
        return f'make run ARGS="{_typed(options)}"'
    return _typed([*command, "app", *options])


def _without(option: str, arguments: list[str]) -> list[str]:
    return [
        word
        for before, word in zip(["", *arguments], arguments, strict=False)
        if option not in (before, word.partition("=")[0])
    ]


def _typed(words: list[str]) -> str:
    return subprocess.list2cmdline(words) if sys.platform == "win32" else shlex.join(words)


def _is_this_machine(host: str) -> bool:
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host in {"", "localhost"} or host.endswith(".localhost")
    return address.is_loopback or address.is_unspecified


def _default_route() -> str | None:
    """The name or the address of the adapter whose default route has the lowest metric."""
    if sys.platform == "linux":
        pattern = r"(?P<adapter>\S+)\s+0{8}(?:\s+\w+){4}\s+(?P<metric>\d+)\s+0{8}\s"
    elif sys.platform == "win32":
        pattern = r"\s*(?:0\.0\.0\.0\s+){2}\S.*?\s(?P<adapter>[\d.]{7,})\s+(?P<metric>\d+)\s*$"
    else:
        pattern = r"\s*interface: (?P<adapter>\S+)(?P<metric>)"
    routes = filter(None, (re.match(pattern, line) for line in _routing_table().splitlines()))
    best = min(routes, key=lambda route: int(route["metric"] or 0), default=None)
    return best["adapter"] if best else None


def _routing_table() -> str:
    windows = sys.platform == "win32"
    command = ["route", "print", "-4"] if windows else ["/sbin/route", "-n", "get", "default"]
    try:
        if sys.platform == "linux":
            return Path("/proc/net/route").read_text(errors="replace")
        return subprocess.check_output(command, timeout=3, text=True, errors="replace")
    except (OSError, subprocess.SubprocessError):
        return ""
