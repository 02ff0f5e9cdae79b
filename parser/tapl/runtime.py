"""These terms run as ML's do."""

from __future__ import annotations

from hm.runtime import Runtime
from parser import parse

SERVICE = parse("", "ml").language.service(Runtime)
