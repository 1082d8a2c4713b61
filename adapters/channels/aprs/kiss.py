"""KISS, the framing between a computer and a modem."""

_END, _ESCAPE = b"\xc0", b"\xdb"
_ESCAPED_END, _ESCAPED_ESCAPE = b"\xdb\xdc", b"\xdb\xdd"
_DATA = b"\x00"  # On the modem's first radio. Any other command would change its settings.
LONGEST = 1024  # Bytes, escaped. A full AX.25 frame has 330.


def wrap(frame: bytes) -> bytes:
    return _END + _DATA + frame.replace(_ESCAPE, _ESCAPED_ESCAPE).replace(_END, _ESCAPED_END) + _END


class Reader:
    """Finds frames in a stream, however it is cut up. Noise costs at most the frame that it touches."""

    def __init__(self) -> None:
        self._unfinished = b""

    def feed(self, data: bytes) -> list[bytes]:
        *pieces, rest = (self._unfinished + data).split(_END)
        self._unfinished = rest[: LONGEST + 1]  # Enough to know that it is too long.
        return [
            piece[1:].replace(_ESCAPED_END, _END).replace(_ESCAPED_ESCAPE, _ESCAPE)
            for piece in pieces
            if _is_frame(piece)
        ]


def _is_frame(piece: bytes) -> bool:
    well_escaped = piece.count(_ESCAPE) == piece.count(_ESCAPED_END) + piece.count(_ESCAPED_ESCAPE)
    return piece.startswith(_DATA) and 1 < len(piece) <= LONGEST and well_escaped
