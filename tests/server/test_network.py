import io
import socket
import sys
from types import SimpleNamespace

import psutil
import pytest

from mosquito_lab.server import network
from mosquito_lab.server.console import invite


def test_only_a_classroom_listens_beyond_loopback():
    assert network.listening_address(None, classroom=False) == "127.0.0.1"
    assert network.listening_address(None, classroom=True) == "0.0.0.0"
    assert network.listening_address("192.168.1.20", classroom=True) == "192.168.1.20"
    for ip in ("192.168.1.20", "0.0.0.0"):
        with pytest.raises(ValueError, match="Add --classroom"):
            network.listening_address(ip, classroom=False)
    with pytest.raises(ValueError, match="IPv4 address"):
        network.listening_address("", classroom=True)


def test_the_rooms_network_comes_before_virtual_ones(monkeypatch):
    cards = {
        "lo": "127.0.0.1",
        "Ethernet 2": "169.254.3.4",
        "vEthernet (WSL)": "172.20.0.1",
        "Ethernet": "10.0.0.5",
        "Wi-Fi": "192.168.1.20",
    }
    six = SimpleNamespace(family=socket.AF_INET6, address="fe80::1")
    entries = {name: [six, SimpleNamespace(family=socket.AF_INET, address=ip)] for name, ip in cards.items()}
    states = {name: SimpleNamespace(isup=name != "Ethernet") for name in cards}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: entries)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: states)
    assert network.lan_addresses() == ["192.168.1.20", "172.20.0.1", "169.254.3.4"]


@pytest.mark.parametrize(("encoding", "drawn"), [("utf-8", True), ("cp437", True), ("cp1252", False), ("ascii", False)])
def test_the_invitation_suits_any_console(encoding, drawn, monkeypatch, tmp_path):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "β"))
    console, link = io.TextIOWrapper(io.BytesIO(), encoding=encoding), "http://192.168.1.20:8866/?token=abcd"
    monkeypatch.setattr(sys, "stdout", console)
    invite([link], 40, "http://127.0.0.1:8866/join")
    printed = console.buffer.getvalue().decode(encoding)
    assert (link in printed, "█" in printed, "/join" in printed) == (True, drawn, True)
