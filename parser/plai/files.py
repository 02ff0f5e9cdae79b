"""A program's file, and those that it requires."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Callable, Hashable
from itertools import count

import hm
from hm import Diagnostic, Span, tree
from parser.front_end import Setting
from parser.plai.blocks import Block
from parser.plai.expressions import Expressions, declared
from parser.plai.reader import Atom, Datum, Group, Word
from parser.plai.scopes import Meaning, Scope, Variable, wrong
from parser.plai.spellings import TYPE_NAMES, Spelling
from parser.source import decode, refusal
from parser.splicing import unplaced

_LANG = re.compile(r"(?m)^[ \t]*#lang[ \t]+(\S+)(.*)")
_LOOKS_LIKE_PLAIT = (
    r"[\s(\[](Number|Boolean|String|Symbol|S-Exp|Void|Char|(List|Box|Option|Hash|Vector)of)\b"
)
_MOST_NESTED_FILES = 50


class Project:
    """What the files of one program share. `phrases` are those of the required files so far."""

    def __init__(
        self, setting: Setting, prelude: hm.Environment, data: Callable[[str, Setting], list[Datum]]
    ) -> None:
        self.setting, self.prelude, self.data = setting, prelude, data
        self.phrases: list[tree.Phrase] = []
        self.has_macros = False
        self.room = setting.limits.copied_nodes
        self._numbers = count(1)
        self._environment = prelude  # in which the required files are checked
        self._loaded: dict[str, Block] = {}
        self._loading = [posixpath.normpath(setting.file.replace("\\", "/"))]

    def unique(self, name: str) -> str:
        return f"{name} {next(self._numbers)}"

    def spend(self, amount: int, span: Span) -> None:
        self.room -= amount
        if self.room < 0:
            wrong("this expansion does not end, or grows too large", span, "limit")

    def required(self, relative: str, span: Span) -> Block:
        """A file's definitions. It is checked here, so that an error in it can name it."""
        path = posixpath.normpath(posixpath.join(posixpath.dirname(self._loading[-1]), relative))
        if path in self._loading:
            cycle = " -> ".join([*self._loading[self._loading.index(path) :], path])
            wrong(f"these files require each other: {cycle}", span, "require")
        if len(self._loading) > _MOST_NESTED_FILES:
            wrong(f"files are required more than {_MOST_NESTED_FILES} deep", span, "limit")
        if path not in self._loaded:
            if self.setting.load is None:
                wrong(f"cannot read `{path}`: no loader was given", span, "require")
            try:
                source = self.setting.load(path)
            except (OSError, ValueError) as error:
                cause = getattr(error, "strerror", None) or str(error)
                wrong(f"cannot read `{path}`: {cause.lower()}", span, "require")
            self._loading.append(path)
            try:
                self._loaded[path] = self._checked(path, source, span)
            finally:
                self._loading.pop()
        return self._loaded[path]

    def _checked(self, path: str, source: str | bytes, span: Span) -> Block:
        text = None
        try:
            text = decode(source, limits=self.setting.limits)
            file = File(self, text, self.setting._replace(first_line=1), is_required=True)
            own, everything = file.read()
            if file.errors:
                raise hm.Error(*file.errors)
            program = hm.Program(
                tuple(everything), self._environment, Spelling(file.spellings[0]), text
            )
            self._environment = hm.infer(program, limits=self.setting.limits).environment
        except hm.Error as error:
            first = next(d for d in error.diagnostics if d.severity == "error")
            place = f"{path}:{first.span.line}:{first.span.column}" if first.span else path
            shown = hm.render(first, text, path).partition("\n")[2]
            raise refusal(
                first.code, f"in {place}: {first.message}", span, *filter(None, [shown])
            ) from None
        self.phrases += [unplaced(phrase) for phrase in own]
        for meaning in file.top.names.values():
            if isinstance(meaning, Variable):
                meaning.imported = True
        return file.top


class File:
    spellings: tuple[str, ...]
    top: Block

    def __init__(
        self,
        project: Project,
        text: str,
        setting: Setting,
        is_required: bool = False,
        like: File | None = None,
    ) -> None:
        """With `like`, it carries on from that file, as at a prompt."""
        self.project, self.is_required = project, is_required
        self.spellings = _spellings(text, setting, like.spellings if like else None)
        self.errors: list[Diagnostic] = []
        self.generated: list[tree.Phrase] = []
        self.submodules: dict[str, list[Datum]] = {}
        self.forms = Expressions(self)
        project.room += 10 * len(text)
        project.has_macros |= "define-syntax" in text or "define-poly" in text
        scope = like.top.scope if like else Scope({}, {})
        for spelling in self.spellings:
            extra = ("s-exp-match?",) if spelling == "plait" else ("true", "false")
            for name in extra:
                scope.top.setdefault(name, Variable(f"{name} form"))
            scope.types.update(TYPE_NAMES[spelling] | scope.types)
        self.top = Block(self, scope, top=True)
        self.top.declare(project.data(text, setting))

    def read(self) -> tuple[list[tree.Phrase], list[tree.Phrase]]:
        """Its own phrases in an order that can be inferred, and the same with its submodules'."""
        blocks = [self.top]
        while self.submodules:
            outer = self.top.scope
            blocks.append(Block(self, Scope(dict(outer.top), dict(outer.types)), top=True))
            blocks[-1].declare(self.submodules.pop(next(iter(self.submodules))))
        for block in blocks:
            hm.trampoline(block.read())
        types = tuple([t for block in blocks for t in block.types])
        declarations = [tree.TypeDefinition(types, types[0].span)] if types else []
        first = [*declarations, *self.generated]
        own = self.top.phrases()
        inner = [phrase for block in blocks[1:] for phrase in block.phrases()]
        everything = sorted([*own, *inner], key=lambda phrase: phrase.span or ()) if inner else own
        return (
            first + hm.in_dependency_order(own) if self.is_required else [],
            first + hm.in_dependency_order(everything),
        )

    def is_main(self, block: Block | None) -> bool:
        return block is self.top and not self.is_required

    def block(self, scope: Scope) -> Block:
        return Block(self, scope, top=False)

    def variable(self, name: Word, scope: Scope, block: Block | None = None) -> Variable:
        """It keeps its name, unless that could capture one that a macro or another file means."""
        hides = scope.find(name) is not None or name.name in self.project.prelude
        if block and block.top:
            apart = not self.is_main(block)  # the required files' phrases all come first
        else:
            apart = self.project.has_macros and hides
        return Variable(self.project.unique(name.name) if apart or name.original else name.name)

    def in_definition(self, scope: Scope) -> Scope:
        """A scope in which a type variable that is new belongs to a new definition."""
        around = (
            scope.unknowns.update(scope.own) if scope.own and len(scope.own) > 1 else scope.unknowns
        )
        return scope._replace(unknowns=around, own={"": self.project.unique("")})

    def require(self, spec: Datum, block: Block) -> None:
        for key, meaning in self._imported(spec, block).items():
            if key not in block.names:
                block.scope.top[key] = meaning

    def _imported(self, spec: Datum, block: Block) -> dict[Hashable, Meaning]:
        match spec:
            case Atom(str(path), "string"):
                other = self.project.required(path, spec.span)
                for own, meant in other.type_names.items():  # unlike values, they are passed on
                    if block.type_names.setdefault(own, meant) != meant:
                        wrong(f"the type `{own}` is defined twice", spec.span, "repeated")
                block.scope.types.update(block.type_names)
                return dict(other.names)
            case Word("plai-typed/s-exp-match" | "plait/s-exp-match"):
                return {"s-exp-match?": Variable("s-exp-match? form")}
            case Group([Word("typed-in"), _, *clauses]):
                found: dict[Hashable, Meaning] = {}
                for clause in clauses:
                    name, written = declared(clause)
                    found[name.key] = block.assume(
                        name, written or wrong("this needs `: type`", clause.span), clause.span
                    )
                return found
            case Group([Word("opaque-type-in"), _, *clauses]):
                block.types += [
                    block.type_name(c.items[0], c.span)
                    for c in clauses
                    if isinstance(c, Group) and c.items
                ]
                return {}
            case Group([Word("rename-in"), inner, *clauses]):
                found = self._imported(inner, block)
                for clause in clauses:
                    match clause:
                        case Group([Word() as old, Word() as new]) if old.key in found:
                            found[new.key] = found.pop(old.key)
                        case _:
                            wrong("expected `[old new]`, where `old` is imported", clause.span)
                return found
        wrong(
            "only a file beside this one, `typed-in` and `opaque-type-in` can be required",
            spec.span,
            "unsupported",
        )


def _spellings(text: str, setting: Setting, before: tuple[str, ...] | None) -> tuple[str, ...]:
    """Those that are taken, starting with the one in which types are written."""
    if (found := _LANG.search(text)) is None:
        both = (
            ("plait", "plai-typed")
            if re.search(_LOOKS_LIKE_PLAIT, text)
            else ("plai-typed", "plait")
        )
        return before if before and (len(before) == 1 or before[0] == "plait") else both
    line = setting.first_line + text.count("\n", 0, found.start())
    span = Span(line, 1, line, len(found[0]) + 1)
    if found[1] not in TYPE_NAMES:
        wrong(f"`#lang {found[1]}` is not plait or plai-typed", span, "unsupported")
    if "#:untyped" in found[2]:
        wrong("this file is `#:untyped`, so it has no types to infer", span, "unsupported")
    return (found[1],)
