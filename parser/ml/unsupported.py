"""Recognizes the parts of OCaml that hm does not read, from where the parser stopped."""

from __future__ import annotations

import re

from parser.lalr import Unexpected

# A feature, then what the parser has just read, then the text from the token that it refused.
# Both are needed: `let val = 1` is a mistake, and no use of signatures.
_FEATURES = (
    ("recursive modules", r"module$", r"rec\s"),
    ("first-class modules", r"\($", r"(val|module)\s+[^=\s]"),
    (
        "abstract signatures",
        r"module type (signature_name|CONSTRUCTOR)$",
        r"(end|val|type|module)\b",
    ),
    ("modules opened in a pattern", "", r"([A-Z][\w']* *\. *)+[(\[{]"),
    (
        "functor applications in a path",
        r"(:|=|->|\*|of|type|open|include) (CONSTRUCTOR|applied_type)$",
        r"\([A-Z][\w.]*\)\s*[.(]",
    ),
    (
        "functor applications in a path",
        r"(:|=|->|\*|of) (applied_|product_)?type$",
        r"[A-Z][\w.]*\([A-Z]",
    ),
    (
        "arrows between signatures",
        r"(module_type|constrained|signature_name|: CONSTRUCTOR|specs end)$",
        r"->",
    ),
    ("objects and classes", "", r"object\s*(\(|method|val|inherit|end|initializer)|new\s+[a-zA-Z]"),
    ("objects and classes", "", r"class\s+(virtual\s+|type\s+)?[a-z\[]"),
    ("objects and classes", "", r"#\s*[a-z]"),
    ("objects and classes", r"(:|->|=|of|\(|\*)$", r"<\s*([a-z_]\w*\s*:|\.\.|>)"),
    ("labelled and optional arguments", "", r"[~?][a-z_(]"),
    (
        "labelled and optional arguments",
        r"(:|->|type_head =|\() (type|kind|product_type|applied_type|NAME)$",
        r":\s*['(a-zA-Z]",
    ),
    ("polymorphic variants", "", r"`[A-Za-z]|\[\s*[<>|]?\s*`|\[[<>]"),
    ("polymorphic variants", r"\[$", r"[<>|]\s*`?[A-Za-z]"),
    (
        "GADTs",
        r"type_head =.* (CONSTRUCTOR|variants|kind)$|type_head = (applied_|product_)?type$",
        r":(?![:=])",
    ),
    ("extensible types", r"type_head( =| = type =)?$|type (NAME|QUALIFIED)$", r"\.\.|\+="),
    ("injectivity marks", r"(^| )(type|and)( \(| \( declared_parameters ,)?$", r"[-+]?!\s*[-+]?'"),
    ("substitutions in a signature", r"specs (type (type_head|NAME)|module \w+)$", r":="),
    ("type constraints", "", r"constraint\s+'"),
    ("recursive and aliased types", r"(type|VARIABLE|NAME|QUALIFIED)$", r"as\s+'"),
    ("coercions", "", r":>"),
    ("extensions", r"\[$", r"%+\s*[a-z]"),
    ("extensions", r"(let|match|fun|function|if|try|begin|module|type|open)$", r"%[a-z]"),
    ("indexing operators", r"(\(|\.)$", r"\.?[-!$%&*+/:=>?@^|]+[(\[{]"),
    ("big arrays", r"\.$", r"\{"),
)


def feature(error: Unexpected, text: str, first_line: int) -> str | None:
    """The name of the feature that the refused token starts, if it starts one."""
    if error.token is None:
        return None
    line, column, _, _ = error.token.span
    ahead = "\n".join(text.split("\n")[line - first_line :][:3])[column - 1 :][:200]
    behind = " ".join(symbol.type for symbol in error.stack[-8:])
    return next(
        (
            name
            for name, read, next_ in _FEATURES
            if re.match(next_, ahead) and re.search(read, behind)
        ),
        None,
    )
