"""Standard ML's top level: units that end in `;`, `use`, and going on after an error."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from itertools import chain, count, pairwise
from typing import cast

import hm
from hm import Diagnostic, Span, tree
from parser.front_end import FrontEnd, Reading, Setting
from parser.lalr import Unexpected
from parser.sml.grammar import Form
from parser.sml.lexer import Name
from parser.sml.modules import Modules
from parser.sml.patterns import Task
from parser.sml.scopes import Names, Scope, Status
from parser.source import ParseError, decode
from parser.splicing import spliced
from parser.tokens import Token

_MOST_ERRORS = 20
_DEEPEST_USE = 30
_DECLARING = frozenset(
    """val fun datatype type exception structure signature functor local abstype open infix infixr
    nonfix""".split()
)
_OPENING = frozenset("let local struct sig abstype".split())


class Reader:
    """Reads texts one after another, and keeps the `scope` that they leave."""

    def __init__(self, front: FrontEnd, scope: Scope, start: hm.Environment) -> None:
        self.front, self.scope, self._start = front, scope, start
        self.said: list[Diagnostic] = []  # the errors in the files that are used
        self.is_incomplete = False
        self._using: list[str] = []
        self._before: list[Reading] = []  # what has been read of each file that is using another

    def read(self, text: str, setting: Setting) -> Reading:
        reading: Reading = []
        defined: list[tree.Var] = []  # since the last `;`
        reader, has_it = Modules(text), re.search(r"\bit\b", text) is not None
        forms = self._forms(text, setting)
        last = max([i for i, f in enumerate(forms) if getattr(f, "kind", "") != ";"], default=0)
        for index, form in enumerate(forms):
            if not isinstance(form, Form):
                reading.append(form)
            elif form.kind == ";":
                reading += [tree.Settle(tuple(defined), form.span)] if defined else []
                defined = []
            elif (path := _used(form)) is not None and setting.load:
                self._before.append(reading)
                reading += self._use(path, form.span, setting)
                self._before.pop()
            else:
                is_at_prompt = setting.after is not None and index + 1 < len(forms)
                is_named = form.kind == "it" and (is_at_prompt or (has_it and index < last))
                phrases, names = self._declaration(reader, _as_it(form) if is_named else form)
                reading += phrases
                defined += _defined(phrases, names, form.span)
                self.scope = self.scope.extended(names)
        if defined and isinstance(end := forms[-1], Form | tree.Broken) and end.span:
            reading.append(tree.Settle(tuple(defined), Span(*end.span[2:], *end.span[2:])))
        return reading

    def _declaration(self, reader: Modules, form: Form) -> tuple[Reading, Names]:
        reader.numbers = count(1)
        try:
            if form.kind == "it":
                return [
                    hm.trampoline(_yielding(reader.expression(form.parts[0], self.scope)))
                ], Names()
            phrases, names = hm.trampoline(reader.declaration(form, self.scope, "top"))
            return [*phrases], names
        except hm.Error as error:
            words = [part.text for part in _flat(form) if type(part) is Name]
            return [*error.diagnostics, _broken(form.kind, words, form.span)], Names()

    def _forms(self, text: str, setting: Setting) -> Sequence[Form | Diagnostic | tree.Broken]:
        try:
            return cast("list[Form]", self.front.read("PROGRAM", text, setting))
        except ParseError as error:
            if error.diagnostics[0].code == "limit":
                raise
            self.is_incomplete, first = error.incomplete, error.diagnostics[0]
        start, *tokens, end = self.front.tokens("PROGRAM", text, setting)
        forms: list[Form | Diagnostic | tree.Broken] = []
        errors = 0
        for part in _declarations(tokens):
            try:
                forms += self.front.grammar.parse(chain([start], part, [end]))
                continue
            except Unexpected as unexpected:
                is_cut = unexpected.token is None and part[-1] is not tokens[-1]
                complaint = self.front.complain(unexpected, text, setting.first_line).diagnostics[0]
                complaint = _unfinished(complaint, part[-1].span) if is_cut else complaint
            except ParseError as error:
                complaint = error.diagnostics[0]
            names = [t.value.text for t in part if isinstance(t.value, Name)]
            forms += (
                complaint,
                _broken(part[0].type, names, Span(*part[0].span[:2], *part[-1].span[2:])),
            )
            if (errors := errors + 1) == _MOST_ERRORS:
                break
        return forms if errors else [first, *forms]

    def _use(self, written: str, span: Span, setting: Setting) -> Reading:
        path = os.path.normpath(os.path.join(os.path.dirname(setting.file), written))
        waiting, lost = [os.path.normpath(setting.file), *self._using], tree.Broken(others=("*",))
        if path in waiting or len(waiting) > _DEEPEST_USE:
            files = " -> ".join(dict.fromkeys(waiting))
            message = f"these files use each other in a circle: {files} -> {path}"
            return [Diagnostic("require", message, span), lost]
        try:
            assert setting.load is not None
            text = decode(setting.load(path), limits=setting.limits)
            self._using += [os.path.normpath(setting.file)]
            try:
                reading = self.read(text, setting._replace(file=path, first_line=1))
            finally:
                self._using.pop()
        except (OSError, ValueError, LookupError, ParseError) as error:
            cause = getattr(error, "strerror", None) or str(error)
            return [Diagnostic("unreadable", f"cannot read `{path}`: {cause.lower()}", span), lost]
        earlier = [p for each in self._before for p in each if not isinstance(p, Diagnostic)]
        program = self.front.assembled(reading, text, setting._replace(first_line=1))
        before = hm.replace(
            program, phrases=tuple(earlier), diagnostics=(), environment=self._start
        )
        phrases, errors = spliced(before, program, path, hm.Mode.POLY, setting.limits)
        self.said += errors
        return [*phrases]


def _yielding(task: object) -> Task[tree.Expression]:
    found: tree.Expression = yield task
    return found


def _as_it(form: Form) -> Form:
    binding = Form("binding", form.span, (None, Name("it", form.span), form.parts[0]))
    return Form("val", form.span, (None, [binding]))


def _used(form: Form) -> str | None:
    """The file that a top-level `use "file"` names."""
    match form:
        case Form("it", _, [Form("row", _, [[Name("use"), argument]])]):
            while type(argument) is Form and argument.kind in ("tuple", "row"):
                inside: list[object] = argument.parts[0] or []
                argument = inside[0] if len(inside) == 1 else None
            if isinstance(argument, tree.Literal) and argument.type == hm.STRING:
                return str(argument.value)
    return None


def _defined(phrases: Reading, names: Names, span: Span) -> list[tree.Var]:
    """The values that a declaration defines, in its structures too."""
    if any(isinstance(phrase, tree.Open) for phrase in phrases):
        return []
    places = {
        node.name: node.span
        for phrase in phrases
        for binding in (phrase.bindings if isinstance(phrase, tree.Definition) else ())
        for node in hm.walk(binding.pattern)
        if isinstance(node, tree.VarPattern)
    }
    found, structures = [], [("", names)]
    for path, each in structures:  # which grows as it is walked
        found += [path + name for name, status in each.values.items() if status is Status.VARIABLE]
        inner = [(f"{path}{n}.", s) for n, s in each.structures.items() if isinstance(s, Names)]
        structures += inner if len(structures) < 200 else ()
    is_unnamed = not found and any(isinstance(phrase, tree.Definition) for phrase in phrases)
    return [tree.Var(name, places.get(name, span)) for name in found + ["_"] * is_unnamed]


def _flat(form: Form) -> Iterator[object]:
    stack: list[object] = [form]
    while stack:
        yield (part := stack.pop())
        if type(part) is Form or type(part) is list:
            stack += reversed(part.parts if type(part) is Form else cast("list[object]", part))


def _broken(kind: str, words: list[str], span: Span) -> tree.Broken:
    """What a declaration that cannot be read seems to define."""
    if kind in ("val", "fun"):
        return tree.Broken(tuple(words[:1]), (), span)
    if kind in ("local", "open", "abstype"):
        return tree.Broken((), ("*",), span)
    return tree.Broken((), tuple(words) if kind in _DECLARING else (), span)


def _unfinished(error: Diagnostic, last: Span) -> Diagnostic:
    message = error.message.replace("found the end of the input", "the declaration ends here")
    return hm.replace(error, message=message, span=Span(*last[2:], *last[2:]))


def _declarations(tokens: list[Token]) -> Iterator[list[Token]]:
    """The top-level declarations, as the nesting shows them, or the margin if it is broken."""
    is_balanced = sum((t.type in _OPENING) - (t.type == "end") for t in tokens) == 0
    starts, depth = [0], 0
    for i, (before, token) in enumerate(pairwise([tokens[0], *tokens]) if tokens else ()):
        is_at_margin = token.span.column == 1
        if token.type in _DECLARING and is_at_margin and not is_balanced:
            depth = 0
        is_first = token.type in _DECLARING and before.type not in ("where", "sharing", "=")
        is_after = before.type == ";" and token.span.line > before.span.line and is_at_margin
        if i and depth <= 0 and ((is_first and (is_at_margin or before.type == ";")) or is_after):
            starts.append(i)
        depth += (token.type in _OPENING) - (token.type == "end")
    return (tokens[a:b] for a, b in pairwise([*starts, len(tokens)]) if b > a)
