"""The websocket between a page and its kernel. Only the server's process imports this."""

import struct
from itertools import pairwise

from jupyter_server.services.kernels.websocket import KernelWebsocketHandler

_MOST_PARTS = 1000
_INVALID_DATA = 1007


class KernelSocket(KernelWebsocketHandler):
    """Jupyter's websocket in place of Voilà's, with a check of the frames that it receives.

    Voilà 0.5.13 parses each outgoing binary frame as protocol v1. After one failed attempt the
    browser connects with the older protocol, whose header reads in v1 as some 10**18 parts.
    Jupyter believes the count in an incoming frame likewise.
    """

    def on_message(self, ws_message: str | bytes) -> None:
        """Pass on a well-formed frame, or else close the connection."""
        if is_well_formed(ws_message, v1=bool(self.selected_subprotocol)):
            super().on_message(ws_message)  # type: ignore[no-untyped-call]
        else:
            self.close(_INVALID_DATA, "Malformed frame")


def is_well_formed(frame: str | bytes, v1: bool) -> bool:
    """Tell whether a frame's header cuts it into a modest number of consecutive parts."""
    if isinstance(frame, str):
        return not v1
    order, integer = "<Q" if v1 else "!I"
    try:
        (count,) = struct.unpack_from(order + integer, frame)
        if not 0 < count <= _MOST_PARTS:
            return False
        _, *offsets = struct.unpack_from(f"{order}{count + 1}{integer}", frame)
    except struct.error:
        return False
    return all(start <= stop for start, stop in pairwise([*offsets, len(frame)]))
