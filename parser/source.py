"""From bytes, as people save and paste them, to text."""

from __future__ import annotations

import codecs

from hm import Diagnostic, Error, Limits, Program, Span

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


class ParseError(Error):
    """Text that is not a program. `incomplete` says that more text could make it one.

    `syntax` names the syntax in which it was read, if it got that far. `program` is the rest of
    the text, where the syntax can go on after an error: `hm.infer` reports all of its errors.
    """

    incomplete = False
    syntax: str | None = None
    program: Program | None = None


def refusal(code: str, message: str, span: Span | None = None, *notes: str) -> ParseError:
    return ParseError(Diagnostic(code, message, span, notes=notes))


def decode(source: str | bytes, *, limits: Limits | None = None) -> str:
    """The text that `parse` reads and that spans point into, with `\\n` for each line's end.

    Bytes are UTF-8, UTF-16 or UTF-32; failing those, Windows-1252.
    """
    most = (limits or Limits()).source_bytes
    if len(source) > most:
        raise refusal("limit", f"the source is longer than the limit of {most:,} bytes")
    text = source if isinstance(source, str) else _text(source)
    return text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _text(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data:
        # UTF-16 without a mark: in ASCII text every other byte is zero.
        even, odd = data[0::2].count(0), data[1::2].count(0)
        if max(even, odd) > len(data) / 4 and min(even, odd) <= len(data) / 20:
            encoding = "utf-16-le" if odd > even else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding is not None:
            message = f"byte {error.start + 1} of this {encoding.upper()} file is not valid text"
            raise refusal("syntax", message) from None
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise refusal("syntax", "this is a binary file, not source text: it contains a zero byte")
    return text
