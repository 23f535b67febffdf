"""This machine's addresses, read from its own network cards. Nothing is sent anywhere."""

import ipaddress
import re

import ifaddr

EVERY_ADDRESS = ("0.0.0.0", "::")

_VIRTUAL_CARD = re.compile(r"docker|br-|veth|virbr|vmnet|vbox|virtual|vmware|tun|tap|vpn|wg", re.I)


def addresses_for(host: str) -> list[str]:
    """Where a server that listens on `host` is reached, the likeliest for a phone first."""
    if host not in EVERY_ADDRESS:
        return [host]
    ranked = []
    for card in ifaddr.get_adapters():
        is_virtual = bool(_VIRTUAL_CARD.search(card.nice_name))
        for found in card.ips:
            if isinstance(found.ip, str):
                address = ipaddress.ip_address(found.ip)
                doubts = (address.is_loopback, address.is_link_local, is_virtual)
                ranked.append((*doubts, not address.is_private, found.ip))
    usable = [row[-1] for row in sorted(ranked) if not row[0]]
    return list(dict.fromkeys(usable)) or ["127.0.0.1"]
