"""Recognizes the parts of OCaml that hm does not read, from where the parser stopped."""

from __future__ import annotations

import re

from parser.lalr import Unexpected

# A feature, then what the parser has just read, then the text from the token that it refused.
# Both are needed: `let val = 1` is a mistake, and no use of signatures.
_FEATURES = (
    ("modules", "", r"(module\s+(type\s+|rec\s+)?|open!?\s+|include\s+)[A-Z(]|module\s+_|struct\b"),
    ("modules", r"\($", r"val\s"),
    ("modules opened locally", "", r"([A-Z][\w']* *\. *)+[(\[{]"),
    ("modules", r"(\{|;|\.|with)$", r"[A-Z][\w']*\.[a-z_][\w']*\s*[=;}]"),
    ("objects and classes", "", r"object\s*(\(|method|val|inherit|end|initializer)|new\s+[a-zA-Z]"),
    ("objects and classes", "", r"class\s+(virtual\s+|type\s+)?[a-z\[]"),
    ("toplevel directives", r"(PROGRAM|PHRASES|ready)$", r"#\s*[a-z]"),
    ("toplevel directives", "", r"#(use|load|require|quit|trace|directory)\b"),
    ("objects and classes", "", r"#\s*[a-z]"),
    ("objects and classes", r"(:|->|=|of)$", r"<\s*([a-z_]\w*\s*:|\.\.|>)"),
    ("labelled and optional arguments", "", r"[~?][a-z_(]"),
    (
        "labelled and optional arguments",
        r"(:|->|type_head =) (type|product_type|applied_type|NAME)$",
        r":\s*['(a-z]",
    ),
    ("polymorphic variants", "", r"`[A-Za-z]|\[\s*[<>|]?\s*`"),
    ("lazy values", "", r"lazy\s*[\w(\[]"),
    ("external declarations", "", r"external\s+[a-z_(]"),
    ("mutable record fields", "", r"mutable\s+[a-z_]"),
    ("mutable record fields", r"(\. NAME|closed|expr)$", r"<-"),
    ("GADTs", r"type_head =.* CONSTRUCTOR$|type_head = (applied_|product_)?type$", r":(?![:=])"),
    ("GADTs", r"type_head = variants$", r":(?![:=])"),
    ("GADTs and locally abstract types", r"(\(|:)$", r"type\s+[a-z]"),
    ("GADTs and anonymous type parameters", r"(^| )type( \()?$", r"_"),
    ("variance annotations", r"(^| )(type|and)( \(| \( type_parameters ,)?$", r"[-+]'"),
    ("extensible types", r"type_head( =)?$", r"\.\.|\+="),
    ("private and non-recursive types", r"(^| )(type|type_head =)$", r"(private|nonrec)\s"),
    ("type constraints", r"data_types?$|type$", r"constraint\s"),
    (
        "polymorphic record fields",
        r"NAME : (applied_|product_)?type$|NAME : VARIABLE$|field_types?$",
        r"\.\s*['(a-z]",
    ),
    ("recursive and aliased types", r"(type|VARIABLE)$", r"as\s+'"),
    ("coercions", "", r":>"),
    ("local exceptions", r"let$", r"exception\s+[A-Z]"),
    ("exception cases in a match", r"(with|\|)$", r"exception\s+[A-Z_(]"),
    ("exception aliases", r"exception (CONSTRUCTOR|variant)$", r"=\s*[A-Z]"),
    ("refutation cases", r"->$", r"\.(\s|$)"),
    ("attributes and extensions", r"\[$", r"[@%]+\s*[a-z]"),
    ("attributes and extensions", "", r"\[[@%]+\s*[a-z]"),
    ("binding operators", r"let$", r"[*+]\s"),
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
