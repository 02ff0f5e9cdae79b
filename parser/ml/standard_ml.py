"""Recognizes Standard ML, and says how the same is spelled here."""

from __future__ import annotations

import re

from hm import Diagnostic

_SPELLINGS = (
    (r"\bfn\b[^=]{1,80}=>", "`fn x => e` is `fun x -> e`"),
    (r"\blet\s+(val|fun)\s+[^=\s]", "`let val x = e in b end` is `let x = e in b`"),
    (r"(?m)^\s*val\s+(rec\s+)?[\w(), ]{1,80}=", "`val x = e` is `let x = e`"),
    (r"(?m)(^|\blet)\s*fun\s+\w+(?:(?!->)[^=\n]){1,80}=", "`fun f x = e` is `let rec f x = e`"),
    (r"\bcase\s.{1,80}\sof\b", "`case e of p => b` is `match e with p -> b`"),
    (r"\bdatatype\s", "`datatype` is `type`"),
    (r"\b(andalso|orelse)\b", "`andalso` and `orelse` are `&&` and `||`"),
    (
        r"\b(structure|signature)\s+\w+\s*[:=]",
        "`structure` is `module`; `signature` is `module type`",
    ),
)


def standard_ml(text: str, line: int | None = None, word: str = "") -> Diagnostic | None:
    """A report, if the text around `line`, counted from 0, is in Standard ML and has `word`."""
    near = text if line is None else "\n".join(text.split("\n")[max(0, line - 1) : line + 1])
    near = re.sub(r'\(\*.{0,200}?\*\)|"[^"]*"', "", near[:20_000])
    notes = [note for pattern, note in _SPELLINGS if re.search(pattern, near)]
    if not any(word in note for note in notes):
        return None
    message = (
        "this looks like Standard ML, but it is read as OCaml; `--syntax sml` reads it as it is"
    )
    return Diagnostic("syntax", message, notes=tuple(notes))
