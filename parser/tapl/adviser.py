"""Terms here are spelled as in ML, closely enough: a fix that does not parse is not offered."""

from __future__ import annotations

from hm.advice import Adviser
from parser import parse

SERVICE = parse("", "ml").language.service(Adviser)
