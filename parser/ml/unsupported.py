"""Recognizes the parts of OCaml that hm does not read, from where the parser stopped."""

from __future__ import annotations

import re

from parser.lalr import Unexpected
from parser.ml.words import KEYWORDS

_NEXT_ITEM = r"(end|val|type|module|let|open|include|exception|external|class)\b"
_NAME = rf"(?!({'|'.join(KEYWORDS)})\b)[A-Za-z_]"
_BROKEN_PATHS = "paths with a line break or a comment beside a dot"
_BEFORE_AN_EFFECT = (["with", "effect"], ["|", "effect"])  # the word is otherwise a plain name

# A feature, then what the parser has just read, then the text from the token that it refused.
# Both are needed: `let val = 1` is a mistake, and no use of signatures.
_FEATURES = (
    ("recursive modules", r"module$", r"rec\s"),
    ("first-class modules", r"\($", r"(val|module)\s+[^=\s]"),
    (
        "abstract signatures",
        r"module type (signature_name|CONSTRUCTOR|NAME)$",
        rf"{_NEXT_ITEM}|;;|\Z",
    ),
    (_BROKEN_PATHS, r"(CONSTRUCTOR|signature_name|module_name)$", rf"\.\s*{_NAME}"),
    (_BROKEN_PATHS, r"MODULE$", _NAME),
    (_BROKEN_PATHS, "", rf"([A-Z][\w']* *\. *+)+(\s|\s*\(\*(?s:.*)\*\))\s*{_NAME}"),
    ("modules opened in a pattern", "", r"([A-Z][\w']* *\. *)+(?!\(\*)[(\[{]"),
    ("modules inside a functor's application", r"(applied|module)_path( \.)?$", r"\.?\s*[A-Z]"),
    (
        "functor applications in this place",
        r"(CONSTRUCTOR|signature_name|\))$",
        r"(\([A-Z][\w.]*\)\s*)*\.\s*\w",
    ),
    ("arrows between signatures", r"(module_type|constrained|signature_name|specs end)$", r"->"),
    (
        "arrows between signatures",
        r"(:|module type \w+ =)( \()* (CONSTRUCTOR|NAME)$",
        r"->",
    ),
    ("constraints on a signature's signatures", r"(with|and) module$", r"type\s"),
    ("private types in a constraint", r"(with|and) type type_head :?=$", r"private\s"),
    (
        "declarations of `true`, `false` and `()`",
        r"(type_head =( \w+ =)?( private)?|\|)$",
        r"(true|false)\b",
    ),
    (
        "declarations of `true`, `false` and `()`",
        r"(type_head =( \w+ =)?( private)?|\|) \($",
        r"\)",
    ),
    ("type variables with a space after the quote", "", r"' +[a-z]\w*'"),
    ("objects and classes", "", r"object\s*(\(|method|val|inherit|end|initializer)|new\s+[a-zA-Z]"),
    ("objects and classes", "", r"class\s+(virtual\s+|type\s+)?[a-z\[]"),
    ("objects and classes", "", r"#\s*[a-z]"),
    ("operators that start with `#`", "", r"#[-!$%&*+./:<=>?@^|~]"),
    ("objects and classes", r"(:|->|=|of|private|\(|\*|,)$", r"<\s*([a-z_]\w*\s*[:;>]|\.\.|[<>])"),
    ("polymorphic variants", "", r"` *[A-Za-z]|\[\s*[<>|]?\s*`|\[[<>]"),
    ("polymorphic variants", r"\[$", r"[<>|]\s*(`?[A-Za-z]|\])"),
    (
        "GADTs",
        r"type_head =.* (CONSTRUCTOR|variants|kind)$|type_head = (applied_|product_)?type$"
        r"|exception (CONSTRUCTOR|variant)$",
        r":(?![:=])",
    ),
    ("extensible types", r"type_head( =| = \w+ =)?( private)?$", r"\.\."),
    ("extensible types", r"type (.* )?(NAME|QUALIFIED|type_name|type_head)$", r"\+="),
    (
        "injectivity marks",
        r"(^| )(type|and)( \(| \( declared_parameters ,)?$",
        r"[-+]?!\s*[-+]?['_]",
    ),
    ("substitutions in a signature", r"specs (type (type_head|NAME)|module (type )?\w+)$", r":="),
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
    if [getattr(s.value, "name", s.type) for s in error.stack[-2:]] in _BEFORE_AN_EFFECT:
        return "handlers of effects"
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
