"""The steps as one self-contained page. Everything from the program reaches it as JSON."""

from __future__ import annotations

import json
import re
from pathlib import Path

from hm.explanation.data import Explanation
from hm.explanation.page.scenes import scenes


def page(explanation: Explanation) -> str:
    def read(name: str) -> str:
        return Path(__file__).with_name(name).read_text(encoding="utf-8")

    data = re.sub("[<>&]", lambda c: f"\\u{ord(c[0]):04x}", json.dumps(scenes(explanation)))
    parts = {"/* STYLE */": read("stepper.css"), "/* SCRIPT */": read("stepper.js"), '"DATA"': data}
    return re.sub("|".join(map(re.escape, parts)), lambda slot: parts[slot[0]], read("page.html"))
