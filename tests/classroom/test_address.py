"""The room's address, on made-up machines. No real adapter or route is looked at."""

import socket
import sys
from types import SimpleNamespace

import psutil
import pytest

from fisher_core import MarketError
from fisher_core.classroom import address
from fisher_core.classroom.address import how_to_open, read_address, room_addresses, room_hosts

ADAPTERS = {
    "lo": "127.0.0.1",
    "docker0": "172.17.0.1",
    "unplugged": "10.9.9.9",
    "stray": "169.254.3.4",
    "vpn": "10.8.0.2",
    "en0": "192.168.1.20",
}
ROUTES = {
    "linux": "Iface\tDestination\tGateway \tFlags\tRefCnt\tUse\tMetric\tMask\t\tMTU\n"
    "docker0\t000011AC\t00000000\t0001\t0\t0\t0\t0000FFFF\t0\n"
    "vpn\t00000000\t0100080A\t0003\t0\t0\t0\t00000080\t0\n"
    "docker0\t00000000\t010011AC\t0003\t0\t0\t1000\t00000000\t0\n"
    "en0\t00000000\t0101A8C0\t0003\t0\t0\t600\t00000000\t0\n",
    "win32": "     Netzwerkziel    Netzwerkmaske          Gateway    Schnittstelle Metrik\n"
    "          0.0.0.0          0.0.0.0   Auf Verbindung       172.17.0.1    281\n"
    "          0.0.0.0          0.0.0.0      192.168.1.1     192.168.1.20     35\n"
    "          0.0.0.0        128.0.0.0         10.8.0.1         10.8.0.2      1\n"
    "          0.0.0.0          0.0.0.0      192.168.1.1  Standard\n",
    "darwin": "   route to: default\n    gateway: 192.168.1.1\n  interface: en0\n",
}


@pytest.fixture(autouse=True)
def machine(monkeypatch):
    stats = {name: SimpleNamespace(isup=name != "unplugged") for name in ADAPTERS}
    addresses = {
        name: [
            SimpleNamespace(family=socket.AF_INET6, address="fe80::1"),
            SimpleNamespace(family=socket.AF_INET, address=host),
        ]
        for name, host in ADAPTERS.items()
    }
    monkeypatch.setattr(psutil, "net_if_stats", lambda: stats)
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: addresses)
    monkeypatch.setattr(address, "_routing_table", lambda: ROUTES[sys.platform])
    monkeypatch.delenv("MAKELEVEL", raising=False)


@pytest.mark.parametrize("platform", ROUTES)
def test_the_default_route_comes_first_and_the_others_follow(monkeypatch, platform):
    monkeypatch.setattr(sys, "platform", platform)
    assert room_hosts() == ["192.168.1.20", "172.17.0.1", "10.8.0.2"]


def test_without_a_default_route_every_adapter_is_still_listed(monkeypatch):
    monkeypatch.setattr(address, "_routing_table", lambda: "")
    assert room_hosts() == ["172.17.0.1", "10.8.0.2", "192.168.1.20"]


@pytest.mark.parametrize(
    ("page", "listening", "first"),
    [
        ("http://127.0.0.1:8501/class", "127.0.0.1", []),
        ("http://localhost:8501/", "::1", []),
        ("http://localhost:8502/class", "0.0.0.0", ["http://192.168.1.20:8502"]),
        ("http://0.0.0.0:8501", None, ["http://192.168.1.20:8501"]),
        ("http://10.8.0.2:8501/class", "0.0.0.0", ["http://10.8.0.2:8501"]),
        ("https://uni.example/fisher/class", "127.0.0.1", ["https://uni.example/fisher"]),
    ],
)
def test_the_address_fits_how_the_app_is_reached(page, listening, first):
    assert room_addresses(page, listening)[:1] == first


def test_a_typed_address_is_completed_or_refused():
    page = "http://127.0.0.1:8501/class"
    assert read_address(" laptop.local ", page) == "http://laptop.local:8501"
    assert read_address("10.0.0.7:80", page) == "http://10.0.0.7:80"
    assert read_address("https://uni.example/fisher/class/", page) == "https://uni.example/fisher"
    for text in ["my laptop", "ftp://host", "host:99999", "http://", "host/?join=X", "h" * 201]:
        with pytest.raises(MarketError, match="address"):
            read_address(text, page)


@pytest.mark.parametrize(
    ("started", "command"),
    [
        ("python -m fisher_core app", "python -m fisher_core app --host 0.0.0.0"),
        (
            "python3 venv/bin/fisher-market app m.csv --host 127.0.0.1 --port 9000",
            "fisher-market app m.csv --port 9000 --host 0.0.0.0",
        ),
        (
            r"C:\py\python.exe C:\x\Scripts\streamlit.exe run app.py",
            "streamlit run app.py --server.address 0.0.0.0",
        ),
        (
            "python3 -m streamlit run app.py --server.address=localhost --server.port 9000",
            "python3 -m streamlit run app.py --server.address 0.0.0.0 --server.port 9000",
        ),
    ],
)
def test_the_way_to_let_the_room_in_is_the_way_the_app_was_started(monkeypatch, started, command):
    monkeypatch.setattr(sys, "orig_argv", started.split())
    assert how_to_open() == command


def test_an_app_started_by_make_is_opened_by_make(monkeypatch):
    monkeypatch.setattr(sys, "orig_argv", ["python", "-m", "fisher_core", "app", "my file.csv"])
    monkeypatch.setenv("MAKELEVEL", "1")
    assert how_to_open() == "make run ARGS=\"'my file.csv' --host 0.0.0.0\""
