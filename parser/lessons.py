"""The lesson for each code of diagnostic. `lessons.md` is a copy of that page of the manual."""

import re
from importlib.resources import files


def lessons() -> dict[str, str]:
    """By code, the text for a terminal, with the examples indented."""
    page = files("parser").joinpath("lessons.md").read_text("utf-8")
    _, *parts = re.split(r"(?m)^## (\S+)\n", page)
    return {code: _plain(text) for code, text in zip(parts[::2], parts[1::2])}


def _plain(text: str) -> str:
    def indented(block: re.Match[str]) -> str:
        return "".join(f"    {line}\n" for line in block[1].splitlines())

    return re.sub(r"(?ms)^```\w+\n(.*?)^```\n", indented, text).strip("\n")
