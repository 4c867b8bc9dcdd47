"""The host names under which the app answers."""

from collections.abc import Collection
from ipaddress import ip_address
from urllib.parse import urlsplit


def host_name(address: str) -> str:
    """Return the lower-case host of a URL or a Host header, or "" if it has none."""
    try:
        return urlsplit(address if "://" in address else f"//{address}").hostname or ""
    except ValueError:
        return ""


def is_loopback(host: str) -> bool:
    """Tell whether only this computer can be meant. Names are not looked up."""
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def is_allowed(header: str, bound: str, allowed: Collection[str]) -> bool:
    """Tell whether a server that listens on `bound` answers a request with this Host header.

    Any web site can point its own name at 127.0.0.1, and the browser then lets it read what is
    served there. A server on the network goes by names that we cannot know, unless told.
    """
    if not allowed and not is_loopback(bound):
        return True
    name = host_name(header)
    return bool(name) and (is_loopback(name) or name in (*allowed, bound.lower()))
