"""What a language guesses at slips with, and spells its fixes in. See docs/front-ends.md."""

from __future__ import annotations

from hm.base.text import offsets, span_of
from hm.diagnostics.guesses import Adviser, Guess, Place, Repair, Rewrite

__all__ = ["Adviser", "Guess", "Place", "Repair", "Rewrite", "offsets", "span_of"]
