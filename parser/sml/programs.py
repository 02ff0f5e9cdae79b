"""Standard ML's top level: units that end in `;`, `use`, and going on after an error."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple, cast

import hm
from hm import Diagnostic, Span, tree
from parser.front_end import FrontEnd, Reading, Setting
from parser.sml.grammar import Form
from parser.sml.lexer import Name
from parser.sml.modules import Modules
from parser.sml.pieces import Read, pieces, read_piece
from parser.sml.scopes import Names, Scope, Status
from parser.source import ParseError, decode
from parser.splicing import spliced

_MOST_ERRORS = 20
_DEEPEST_USE = 30


class _Translation(NamedTuple):
    """What a form comes to where it has this `context`, and the names that it has `defined`."""

    form: Form
    context: object
    before: Scope
    after: Scope
    phrases: Reading
    defined: list[tree.Var]


class Reader:
    """Reads texts one after another, and keeps the `scope` that they leave."""

    def __init__(self, front: FrontEnd, scope: Scope, start: hm.Environment) -> None:
        self.front, self.scope, self._start = front, scope, start
        self.said: list[Diagnostic] = []  # the errors in the files that are used
        self.used: list[str] = []  # the paths of those
        self.is_incomplete = False
        self._using: list[str] = []
        self._before: list[Reading] = []  # what has been read of each file that is using another

    def read(self, text: str, setting: Setting) -> Reading:
        reading: Reading = []
        defined: list[tree.Var] = []  # since the last `;`
        reader, has_it = Modules(text), re.search(r"\bit\b", text) is not None
        forms, was_new = self._forms(text, setting), False
        earlier, kept = setting.memory or ({}, {})
        last = max([i for i, f in enumerate(forms) if getattr(f, "kind", "") != ";"], default=0)
        for index, form in enumerate(forms):
            if not isinstance(form, Form):
                reading.append(form)
            elif form.kind == ";":
                reading += [tree.Settle(tuple(defined), form.span)] if defined else []
                defined = []
            elif (path := _used(form)) is not None and setting.load:
                self._before.append(reading)
                reading += self._use(path, form.span, setting._replace(memory=None))
                self._before.pop()
            else:
                is_at_prompt = setting.after is not None and index + 1 < len(forms)
                is_named = form.kind == "it" and (is_at_prompt or (has_it and index < last))
                done = earlier.get(id(form))
                # Scopes are slow to compare, and only a new form can have made an equal one.
                fits = done and (
                    done.before is self.scope or (was_new and done.before == self.scope)
                )
                was_new = done is None
                if not (done and fits and done.context == (is_named, reader.has_large_integers)):
                    done = self._translated(reader, form, is_named)
                kept[id(form)], self.scope = done, done.after
                reading += done.phrases
                defined += done.defined
        if defined and isinstance(end := forms[-1], Form | tree.Broken) and end.span:
            reading.append(tree.Settle(tuple(defined), Span(*end.span[2:], *end.span[2:])))
        return reading

    def _translated(self, reader: Modules, form: Form, is_named: bool) -> _Translation:
        reader.numbers, reader.errors = count(1), []
        phrases, names = reader.recovering(_as_it(form) if is_named else form, self.scope, "top")
        context, after = (is_named, reader.has_large_integers), self.scope.extended(names)
        defined = _defined([*phrases], names, form.span)
        return _Translation(form, context, self.scope, after, [*reader.errors, *phrases], defined)

    def _forms(self, text: str, setting: Setting) -> Sequence[Read]:
        try:
            if setting.memory is None:
                return cast("list[Form]", self.front.read("PROGRAM", text, setting))
        except ParseError as error:
            if error.diagnostics[0].code == "limit":
                raise
            self.is_incomplete = error.incomplete
        earlier, kept = setting.memory or ({}, {})
        forms: list[Read] = []
        errors, every = 0, list(pieces(text))
        for index, (lines, piece) in enumerate(every):
            key = lines, piece, (is_last := index + 1 == len(every))
            own = setting._replace(first_line=setting.first_line + lines)
            kept[key] = earlier.get(key) or read_piece(self.front, piece, own, is_last)
            forms += kept[key]
            if (errors := errors + (Diagnostic in map(type, kept[key]))) == _MOST_ERRORS:
                break
        return forms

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
        self.used.append(path)
        return [*phrases]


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
