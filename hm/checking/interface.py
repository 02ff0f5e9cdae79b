"""What a program declares, as the text of a signature."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import repeat
from textwrap import indent
from typing import TYPE_CHECKING

from hm.engine.descriptions import (
    ClassDeclaration,
    DataConstructor,
    Entry,
    Functor,
    InstanceDeclaration,
    Item,
    Kind,
    LazyEntry,
    LazyModule,
    Signature,
    Structure,
    TypeDeclaration,
)
from hm.engine.environment import loaded
from hm.types.notation import Notation
from hm.types.printing import Names, Piece
from hm.types.schemes import substituted
from hm.types.terms import ARROW, Type, TypeApp, Variance, parts_of, product

if TYPE_CHECKING:
    from hm.checking.result import Result

_WIDTH = 77
_MARKS = {Variance.COVARIANT: "+", Variance.CONTRAVARIANT: "-"}


class _Relative(Notation):
    """Writes the types of the modules that are being written without their paths."""

    def __init__(self, plain: Notation) -> None:
        self.plain = plain
        self.paths: list[str] = []

    def variable(self, index: int, weak: bool) -> str:
        return self.plain.variable(index, weak)

    def layout(self, t: TypeApp) -> Sequence[Piece]:
        name = t.constructor.name
        path = next((path for path in reversed(self.paths) if name.startswith(path)), "")
        return self.plain.layout(
            TypeApp(t.constructor._replace(name=name[len(path) :]), t.arguments) if path else t
        )

    def constrained(self, constraints: Sequence[tuple[str, str]], body: str) -> str:
        return self.plain.constrained(constraints, body)


class Interface:
    def __init__(self, result: Result) -> None:
        self.result, self.notation = result, result.program.notation
        self.relative = _Relative(self.notation)
        self.names = Names(self.relative)

    def lines(self) -> Iterator[tuple[str | None, str]]:
        """The name and text of each top-level value, module and signature, then the expression."""
        for item in self.result.items:
            if item.kind not in (
                Kind.TYPE,
                Kind.EXCEPTION,
                Kind.CLASS,
                Kind.INSTANCE,
            ) and _is_named(item):
                yield item.name or None, self._item(item, "", 0)
        if self.result.scheme:
            yield None, self.notation.definition(None, self.names.signature(self.result.scheme))

    def _item(self, item: Item, path: str, depth: int) -> str:
        text = self._text(item, path, depth)
        if isinstance(item.meaning, TypeDeclaration) and item.meaning.variants:
            return self.notation.declaration("datatype", text)
        is_of_modules = item.kind in (Kind.MODULE, Kind.SIGNATURE)
        return self.notation.declaration(item.kind, text) if is_of_modules else text

    def _text(self, item: Item, path: str, depth: int) -> str:
        match meaning := item.meaning:
            case Entry() | LazyEntry():
                scheme = substituted(meaning.scheme, self.result.environment.current)
                return self.notation.definition(item.name or None, self.names.signature(scheme))
            case TypeDeclaration():
                return self._type(item.name, meaning, path)
            case DataConstructor():
                fields = parts_of(meaning.scheme.body, ARROW)[:-1]
                return f"exception {item.name}{_of(fields, Names(self.relative))}"
            case Signature():
                return _joined(
                    f"module type {item.name} =", self._module(meaning.module, "", depth), depth
                )
            case ClassDeclaration() | InstanceDeclaration():
                return f"(* the {item.kind} {item.name} *)"
        if item.alias == "*":
            return "(* and whatever an unchecked module has *)"
        if item.alias:
            return f"module {item.name} = {item.alias}"
        if item.known_as and not item.known_as.endswith("()"):  # it names a signature
            return _joined(f"module {item.name} :", item.known_as, depth)
        functor = (item.known_as or "").removesuffix("()")
        source = self.result.program.environment.modules.get(functor.split(".")[0])
        brief = functor if type(source) is LazyModule else None
        body = self._module(loaded(meaning), f"{path}{item.name}.", depth, brief)
        return _joined(f"module {item.name} :", body, depth)

    def _module(
        self, module: Structure | Functor, path: str, depth: int, brief: str | None = None
    ) -> str:
        """What a functor of the library gives is `brief`: its types, and a count of its values."""
        if isinstance(module, Functor):
            head = "()"
            if own := module.parameter:
                assert isinstance(own.meaning, Signature)
                described = own.known_as or self._module(
                    own.meaning.module, f"{own.name}.", depth + 1
                )
                head = f"({own.name} : {described})"
            return _joined(
                f"functor {head} ->", self._module(module.result.module, "", depth), depth
            )
        self.relative.paths.append(path)
        shown = [item for item in module.items if not brief or item.kind is Kind.TYPE]
        lines = [
            self._item(item, path, depth + 2)
            for item in shown
            if item.kind is Kind.VALUE or ("." not in item.name and _is_named(item))
        ]
        lines += [f"(* and {len(module.items) - len(shown)} values of {brief} *)"] if brief else []
        self.relative.paths.pop()
        flat = " ".join(["sig", *lines, "end"])
        if len(flat) + 2 * depth + 2 <= _WIDTH and "\n" not in flat:
            return flat
        return "sig\n" + indent("\n".join(lines), "  ") + "\nend"

    def _type(self, name: str, declared: TypeDeclaration, path: str) -> str:
        names, made = Names(self.relative), declared.constructor
        is_new = made is not None and made.name == path + name and made.stamp > 0
        is_abstract = is_new and declared.variants is None and not declared.fields
        marks = [_MARKS.get(v, "") for v in made.variance] if made and is_abstract else repeat("")
        parameters = [mark + names.of(x) for x, mark in zip(declared.meaning.variables, marks)]
        listed = parameters[0] if len(parameters) == 1 else f"({', '.join(parameters)})"
        sides = [f"type {listed + ' ' if parameters else ''}{name}"]
        sides += [] if is_new else [names.show(declared.meaning.body)]
        inline = {record.meaning.body: record for record in declared.inline}
        variants = [
            f"{v.name} of {_fields(inline[v.fields[0]], names)}"
            if inline and v.fields and v.fields[0] in inline
            else ("(::)" if v.name == "::" else v.name) + _of(v.fields, names)
            for v in declared.variants or ()
        ]
        if declared.variants is not None or declared.fields:
            body = _fields(declared, names) if declared.fields else " | ".join(variants) or "|"
            sides.append("private " * declared.private + body)
        return " = ".join(sides)


def _is_named(item: Item) -> bool:
    return not (item.kind is Kind.MODULE and " " in item.name)


def _of(fields: Sequence[Type], names: Names) -> str:
    return f" of {names.show(product(*fields))}" if fields else ""


def _fields(record: TypeDeclaration, names: Names) -> str:
    fields = [
        f"{'mutable ' * f.mutable}{f.label} : {names.show(f.scheme).replace('∀', '')};"
        for f in record.fields
    ]
    return f"{{ {' '.join(fields)} }}"


def _joined(head: str, body: str, depth: int) -> str:
    fits = "\n" not in body and len(head) + len(body) + 2 * depth < _WIDTH
    return f"{head} {body}" if fits else f"{head}\n{indent(body, '  ')}"
