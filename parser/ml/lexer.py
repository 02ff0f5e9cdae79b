"""OCaml's tokens, and TAPL's lambdas."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator

from hm import Diagnostic, Span, tree
from parser.ml import literals
from parser.tokens import Token, bad, bounded, plain, stray

_SYMBOL = r"[-!$%&*+./:<=>?@^|~]"
_TOKEN = re.compile(
    rf"""[ \t\f]*+(?:
        ([a-z_][\w']*)                                      # 1 name or keyword
      | (\(\*)                                              # 2 comment
      | (;;|\[\||\[@+|\|]|[(),;\[\]}}#`→]|\{{(?![a-z_]*\|)|::|:=|:>|:|\.\.|\.)  # 3 punctuation
      | (\n)                                                # 4
      | ([-!$%&*+/<=>?@^|~]{_SYMBOL}*)                      # 5 operator
      | (0[xX]\w*(?:\.\w*)?(?:(?<=[pP])[-+]\w+)?
         |\d[\d_]*(?:\.[\d_]*)?(?:[eE][-+]?\d[\d_]*)?[\w']*)  # 6 number
      | ([A-Z][\w']*)                                       # 7 constructor or module
      | ("(?:[^"\\]|\\[\s\S])*+"?|\{{[a-z_]*\|)             # 8 string
      | ({literals.CHARACTER})                              # 9
      | ('[A-Za-z_][\w']*)                                  # 10 type variable
      | (.)                                                 # 11
      | $)""",
    re.VERBOSE | re.ASCII,
)
_PATH = re.compile(r"(?:[A-Z][\w']* *\. *)+(?:[A-Za-z_][\w']*)?", re.ASCII)
_IN_COMMENT = (
    rf"""\(\*|\*\)|"(?:[^"\\]|\\[\s\S])*+"?|\{{[a-z_]*\||{literals.CHARACTER}|''|[A-Za-z_][\w']*+"""
)
_SUFFIX = re.compile(r"[td][-$&*+/<=>@^|][-!$%&*+/:=>?@^|]*|n!")  # of `let*`, `and+` and `open!`
_DIRECTIVE = re.compile(r"""# *([a-z_]\w*|\d+)[ \t]*("[^"\n]*"|[\w.']+)?""")
_LONG = {2: "comment", 3: "attribute"}
_BINDERS = r"(?:\s+(?!(?:in|then|else|with|do|done|to|and|let|mod|when|end)\b)[a-z_][\w']*)++\s*"
_AFTER_LAMBDA = rf"{_BINDERS}(?:\.|:(?![:=])(?P<type>[\w\s'*()>,→-]+)\.)"

_KEYWORDS = """and as assert begin class constraint do done downto else end exception external
    for fun function functor if in include inherit initializer lazy let match method module
    mutable new nonrec object of open private rec sig struct then to try type val virtual when
    while with _"""
_WORDS = {word: word for word in _KEYWORDS.split()} | {
    **dict.fromkeys(("mod", "land", "lor", "lxor"), "MULTIPLICATIVE"),
    **dict.fromkeys(("lsl", "lsr", "asr"), "POWER"),
    **dict.fromkeys(("true", "false"), "BOOLEAN"),
    "or": "OR",
    **dict.fromkeys(("lambda", "let", "and", "open"), "?"),  # which depend on what follows
}
_PLAIN = frozenset(["->", *"( ) [ ] , ; ;; :: :".split(), *[w for w in _WORDS if _WORDS[w] == w]])
_OPERATORS = {
    mark: mark for mark in ("=", "->", "<-", "|", "*", "-", "-.", "+", "+.", "~", "?")
} | {
    "||": "OR",
    "&&": "AND",
    "&": "AND",
    "!=": "COMPARISON",
}
_BY_FIRST = {
    **dict.fromkeys("!~?", "PREFIX"),
    **dict.fromkeys("=<>|&$", "COMPARISON"),
    **dict.fromkeys("@^", "CONCATENATION"),
    **dict.fromkeys("+-", "ADDITIVE"),
    **dict.fromkeys("*/%", "MULTIPLICATIVE"),
}


def tokens(
    goal: str, text: str, first_line: int, defined: Container[str], most: int
) -> Iterator[Token]:
    return bounded(_scan(goal, text, first_line, defined), most)


def _scan(goal: str, original: str, line: int, defined: Container[str]) -> Iterator[Token]:
    text = plain(original)
    yield Token(goal, None, Span(line, 1, line, 1))
    match, new, Var = _TOKEN.match, tuple.__new__, tree.Var
    before_line = -1
    end = 0
    lambda_is_a_name = "lambda" in defined
    binder_depth: int | None = None  # between a λ and its dot: how many brackets are open
    while (found := match(text, end)) and (kind := found.lastindex):
        start, end = found.span(kind)
        if kind == 4:
            line, before_line = line + 1, start
            continue
        word = found[kind]
        span = new(Span, (line, start - before_line, line, end - before_line))
        if word in _PLAIN and binder_depth is None:
            yield Token(word, None, span)
        elif kind == 1:
            name = _WORDS.get(word)
            if name is None:
                yield Token("NAME", Var(word, span), span)
            elif name == "BOOLEAN":
                yield Token(name, literals.boolean(word, span), span)
            elif name != "?":
                yield Token(name, None if name == word else Var(word, span), span)
            elif word != "lambda":
                if text[end : end + 1] == " " or not (more := _SUFFIX.match(text, end - 1)):
                    yield Token(word, None, span)
                else:
                    end = more.end()
                    span = Span(line, span.column, line, end - before_line)
                    name = "open" if word == "open" else f"{word.upper()}OP"
                    yield Token(name, Var(text[start:end], span), span)
            elif _starts_lambda(text, end, lambda_is_a_name):
                binder_depth = 0
                yield Token("λ", None, span)
            else:
                lambda_is_a_name = True
                yield Token("NAME", Var(word, span), span)
        elif kind == 3 and word == "#" and (directive := _directive(text, start, before_line)):
            end = directive.end()
            span = Span(line, span.column, line, end - before_line)
            message = f"hm skips the directive `#{directive[1]}`"
            if not directive[1].isdigit():
                yield Token(
                    "DIRECTIVE", Diagnostic("directive", message, span, severity="warning"), span
                )
        elif kind == 3 and word[:2] != "[@":
            if binder_depth is not None:
                binder_depth += (word in "([{") - (word in ")]}")
                if word == "." and binder_depth == 0:
                    binder_depth, word = None, "λ."
            yield Token(
                "->" if word == "→" else word, Var(word, span) if word == ":=" else None, span
            )
        elif kind == 5:
            name = _OPERATORS.get(word) or ("POWER" if word[:2] == "**" else _BY_FIRST[word[0]])
            yield Token(name, Var(word, span), span)
        elif kind == 6:
            yield literals.number(word, span)
        elif kind == 7:
            if binder_depth != 0 and (path := _PATH.match(text, start)):
                end = path.end()
                yield _qualified(path[0], Span(line, span.column, line, end - before_line))
            else:
                yield Token("CONSTRUCTOR", tree.Construct(word, (), span), span)
        elif kind == 10:
            yield Token("VARIABLE", tree.TypeUnknown(word, span), span)
        elif kind == 11:
            if word in "λ\\":
                binder_depth = 0
            yield Token("λ", None, span) if word in "λ\\" else stray(word, span)
        else:  # these can run over several lines
            end = _skipped(text, end, word[0]) if kind < 4 else literals.end(text, word, end)
            if end < 0:
                opening = Span(line, span.column, line, span.column + 1 + (kind == 2))
                yield bad(f"this {_LONG.get(kind, 'string')} is never closed", opening)
                return
            if breaks := text.count("\n", start, end):
                line, before_line = line + breaks, text.rfind("\n", start, end)
            if kind > 3:
                yield literals.quoted(original[start:end], Span(*span[:2], line, end - before_line))
    yield Token("$end", None, Span(line, 1, line, 1))


def _qualified(path: str, span: Span) -> Token:
    name = path.replace(" ", "")
    if name.endswith("."):
        return Token("MODULE", tree.ModuleName(name[:-1], span), span)
    if name.rpartition(".")[2] in _WORDS and not name.endswith(".lambda"):
        return bad("a keyword cannot follow a module's name", span)
    if name.rpartition(".")[2][0].isupper():
        return Token("CONSTRUCTOR", tree.Construct(name, (), span), span)
    return Token("QUALIFIED", tree.Var(name, span), span)


def _starts_lambda(text: str, position: int, is_a_name: bool) -> bool:
    """Whether binders and a dot follow. Once `lambda` is a name, `lambda r.x` is a call."""
    found = re.compile(_AFTER_LAMBDA).match(text, position, position + 1000)
    if found is None:
        return False
    if found["type"]:
        return found["type"].count("(") == found["type"].count(")")
    return not is_a_name or text[found.end() : found.end() + 1].isspace()


def _directive(text: str, position: int, before_line: int) -> re.Match[str] | None:
    """A directive starts a line or follows `;;`. Any other `#` calls a method."""
    before = text[max(before_line + 1, position - 200) : position].strip()
    return _DIRECTIVE.match(text, position) if not before or before.endswith(";;") else None


def _skipped(text: str, position: int, opening: str) -> int:
    """Where a comment or an attribute ends. They nest, and a string inside one ends nothing."""
    pattern = re.compile(_IN_COMMENT + r"|[\[\]]" * (opening == "["), re.ASCII)
    brackets = ["[" if opening == "[" else "(*"]
    while brackets and position >= 0 and (found := pattern.search(text, position)):
        mark, position = found[0], found.end()
        if mark == "(*" or (mark == "[" and brackets[-1] == "["):
            brackets.append(mark)
        elif (brackets[-1], mark) in (("(*", "*)"), ("[", "]")):
            brackets.pop()
        elif mark[0] == "{":
            position = literals.end(text, mark, position)
    return -1 if brackets else position
