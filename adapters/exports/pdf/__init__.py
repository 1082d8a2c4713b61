"""Pages, set by Typst. Python decides what they say and the .typ files how they look."""

from adapters.exports.pdf.cards import cards_pdf
from adapters.exports.pdf.packet import packet_pdf

__all__ = ["cards_pdf", "packet_pdf"]
