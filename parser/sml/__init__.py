"""Standard ML '97."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

import hm
from parser.complaints import complain
from parser.front_end import FrontEnd, Reading, Setting, resolved
from parser.lalr import Unexpected
from parser.sml import basis
from parser.sml.declarations import DECLARING
from parser.sml.grammar import GRAMMAR
from parser.sml.lexer import tokens
from parser.sml.programs import Reader
from parser.sml.signatures import specifications
from parser.sml.types import EQUALITY, Notation
from parser.source import ParseError
from parser.tokens import Token

_ATOMS = "NAME LONG SYMBOL CONSTANT INTEGER op ( [ { * = let #"
_GROUPS = (
    ("an expression", "fn", f"{_ATOMS} case if raise while"),
    ("an operator", "andalso", "orelse handle :"),
    ("an argument", "#", _ATOMS),
    ("a pattern", "_", "NAME LONG SYMBOL CONSTANT INTEGER op ( [ { *"),
    ("a type", "VARIABLE", "NAME LONG ( {"),
    ("a declaration", "abstype", " ".join(DECLARING)),
    ("a specification", "eqtype", " ".join([*DECLARING, "include", "sharing"])),
    ("a name", "NAME", "LONG SYMBOL"),
)
_CLOSERS = {"(": ")", "[": "]", "{": "}", "if": "then", "then": "else", "case": "of", "while": "do"}
_CLOSERS |= {"let": "in", "local": "in", "in": "end", "struct": "end", "sig": "end"}


class _Sml(FrontEnd):
    grammar, notation = GRAMMAR, Notation()

    def tokens(self, goal: str, text: str, setting: Setting) -> Iterator[Token]:
        return tokens(goal, text, setting)

    def complain(self, error: Unexpected, text: str, first_line: int) -> ParseError:
        return complain(error, text, first_line, _GROUPS, _CLOSERS)

    def prelude(self) -> hm.Environment:
        return basis.prelude()

    def program(self, text: str, setting: Setting) -> hm.Program:
        """Fixities are not in an environment, so it remembers the texts that made it."""
        start = self.prelude() if setting.after is None else setting.after
        reader = Reader(self, basis.scope(), start)
        for earlier in start.remembered():
            file, _, written = earlier.partition("\0")
            reader.read(written, setting._replace(file=file, memory=None))
        reader.said = []
        program = self.assembled(reader.read(text, setting), text, setting)
        if re.search(
            r"\b(\w*type|exception|structure|signature|functor|open|\w*fixr?|use)\b", text
        ):
            start = start.remember([*start.remembered(), f"{setting.file}\0{text}"])
        files = tuple([("", path) for path in reader.used])
        links = hm.Links(self.imports(text, setting), tuple(reader.said), files=files)
        program = hm.replace(program, environment=start, links=links)
        if program.diagnostics:
            error = ParseError(program.diagnostics[0])
            error.program, error.incomplete = program, reader.is_incomplete
            raise error
        return program

    def imports(self, text: str, setting: Setting) -> frozenset[str]:
        return frozenset(["use"] if re.search(r'\buse[\s(]*"', text) else [])

    def types(self, goal: str, text: str) -> tuple[list[hm.Type], hm.Notation]:
        found = self.read(goal, text)
        written = [found] if goal == "TYPE" else [side for each in found for side in each.parts]
        notation = Notation()
        if goal != "TYPE" and (variable := re.search(r"''\w+", text)):
            notation.reading = [f"`{variable[0]}` as a plain variable, which can become any type"]
        return resolved(written, self.prelude()), notation

    def scheme(self, text: str, environment: hm.Environment) -> hm.Scheme:
        plain = super().scheme(text, environment)
        own = [EQUALITY(x) for x in hm.free_variables(plain.body) if str(x.name).startswith("''")]
        return hm.replace(plain, constraints=tuple(own))

    def assumption(self, written: hm.tree.Assumption) -> hm.tree.Assumption:
        """A quantified `''a` stands only for types that admit equality."""
        match written.annotation:
            case hm.tree.Forall(names, hm.TypeVar() | hm.TypeApp() as body, span, ()):
                used = [str(x.name) for x in hm.free_variables(body) if x.name in names]
                own = tuple([hm.tree.Constraint(EQUALITY, x) for x in used if x.startswith("''")])
                return hm.replace(written, annotation=hm.tree.Forall(names, body, span, own))
        return written

    def interface(self, text: str, setting: Setting) -> Reading:
        """Specifications, or one `signature` that has them."""
        if re.match(r"(?s)\s*(\(\*.*?\*\)\s*)*signature\b", text):
            match self.program(text, setting).phrases[-1]:
                case hm.tree.SignatureDefinition(_, hm.tree.SignatureBody(items)):
                    return [*items]
        forms = self.read("SPECIFICATIONS", text, setting)
        body, _ = hm.trampoline(specifications(forms, hm.Span(1, 1, 1, 1), basis.scope()))
        return [*getattr(body, "items", ())]

    def may_continue(self, text: str) -> bool:
        """Another clause may follow, as may anything else until the `;`."""
        takes_more = "\n" in text or re.search(r"\b(fun|case|fn|handle|datatype)\b", text)
        return bool(takes_more) and not text.rstrip().endswith(";")

    def spelling(self, name: str) -> str | None:
        """No text names the module of a `local`, whose name has a space."""
        return None if " " in name else name.removesuffix("()")

    def unbound(self, name: str, nearby: Iterable[str], text: str) -> hm.Diagnostic | None:
        if basis.lacks(name, text):
            shown = name.removesuffix("()")
            message = f"`{shown}` is in Standard ML's libraries, but hm does not have it"
            return hm.Diagnostic("unsupported", message)
        return None


FRONT_END = _Sml()
