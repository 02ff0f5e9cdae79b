"""Types and terms as courses print them, with constructors that nothing declares.

    X tree    Maybe a    [a]    (a, b)    h(f(X), Y)    X :: nil

What is a variable depends on the convention, so the notation that comes back says what it assumed.
"""

from __future__ import annotations

import re
from collections.abc import Generator, Sequence
from typing import Any, TypeAlias

import hm
from hm import Type, TypeApp, TypeVar
from parser.source import ParseError, refusal

_Task: TypeAlias = Generator[Any, Any, Type]  # for `hm.trampoline`
_TOKEN = re.compile(r"->|→|::|'*\w[\w']*|\S")
_BASE = {
    **dict.fromkeys(["int", "Int", "Integer", "integer", "Nat", "nat"], hm.INT),
    **dict.fromkeys(["bool", "Bool", "Boolean", "boolean"], hm.BOOL),
    **dict.fromkeys(["real", "Real", "float", "Float", "Double", "double"], hm.FLOAT),
    **dict.fromkeys(["string", "String"], hm.STRING),
    **dict.fromkeys(["char", "Char"], hm.CHAR),
    **dict.fromkeys(["unit", "Unit"], hm.UNIT),
}
_KNOWN = {"list": hm.LIST, "List": hm.LIST, "listof": hm.LIST, "ref": hm.REF, "array": hm.ARRAY}
_NIL, _CONS = hm.TypeConstructor("[]")(), hm.TypeConstructor("::", (hm.Variance.COVARIANT,) * 2)


def is_base_type(name: object) -> bool:
    return name in _BASE


class CourseNotation(hm.Notation):
    """Writes types as the text did. `reading` says how its ambiguous spellings were taken."""

    def __init__(self) -> None:
        self.spellings: dict[str, str] = {}  # by a known constructor's name, or a form's
        self.is_first_order = False
        self.reading: list[str] = []

    def layout(self, t: TypeApp) -> Sequence[str | Type]:
        name, parts = self.spellings.get(t.constructor.name, t.constructor.name), t.arguments
        listed = [piece for part in parts for piece in (", ", part)][1:]
        if not parts or name in ("[", "("):
            return [name, *listed, {"[": "]", "(": ")"}[name]] if parts else [name]
        if name in ("->", "*", "::"):
            last = parts[-1:] if name != "*" else self._grouped(parts[-1])
            return [*[p for part in parts[:-1] for p in (*self._grouped(part), f" {name} ")], *last]
        if self.is_first_order:
            return [f"{name}(", *listed, ")"]
        if name[0].isupper() or name in self.spellings.get("prefix", "").split():
            return [name, *[p for part in parts for p in (" ", *self._grouped(part, True))]]
        return [*(["(", *listed, ")"] if parts[1:] else self._grouped(parts[0])), f" {name}"]

    def _grouped(self, t: Type, is_argument: bool = False) -> list[str | Type]:
        name = t.constructor.name if type(t) is TypeApp and t.arguments else "["
        name = self.spellings.get(name, name)
        is_loose = name in ("->", "*", "::") or (is_argument and name not in ("[", "("))
        return ["(", t, ")"] if is_loose else [t]


class Reader:
    """Reads `sides` of equations, or one type."""

    def __init__(self, text: str) -> None:
        self._text, self._tokens, self._at = text, list(_TOKEN.finditer(text)), 0
        self.notation = CourseNotation()
        calls = re.findall(r"(?<![\w'])([^\W\d]\w*)\(", text)
        self.notation.is_first_order = any(n[0].islower() and n not in _KNOWN for n in calls)
        self._has_terms = self.notation.is_first_order or bool(re.search(r"::|\[\]|\|", text))
        self._has_capitals = bool(re.search(r"(?<![\w'])[A-Z]", text))
        self._names: dict[str, bool] = {}  # whether each is a variable

    def sides(self, is_one_type: bool) -> list[Type]:
        found = [hm.trampoline(self._type())]
        while not is_one_type and (len(found) % 2 or self._peek()):
            self._expect("=" if len(found) % 2 else ",")
            found.append(hm.trampoline(self._type()))
        if self._peek():
            raise self._unexpected("the end of the type")
        kinds = ("a constructor", "constructors"), ("a variable", "variables")
        for is_variable, words in reversed(list(enumerate(kinds))):
            if names := [f"`{n}`" for n, own in self._names.items() if own == is_variable]:
                self.notation.reading.append(f"{', '.join(names)} as {words[len(names) > 1]}")
        return found

    def _peek(self) -> str:
        return self._tokens[self._at][0] if self._at < len(self._tokens) else ""

    def _take(self, *marks: str) -> bool:
        self._at += (is_there := self._peek() in marks)
        return is_there

    def _expect(self, mark: str) -> None:
        if not self._take(mark):
            raise self._unexpected(f"`{mark}`")

    def _unexpected(self, wanted: str) -> ParseError:
        found = f"`{self._peek()}`" if self._peek() else "the end of the input"
        return self._refusal(f"expected {wanted}, but found {found}", self._at)

    def _refusal(self, message: str, at: int) -> ParseError:
        ends = (
            self._tokens[at].span() if at < len(self._tokens) else (len(self._text.rstrip()),) * 2
        )
        return refusal("syntax", message, hm.advice.span_of(self._text, ends[0], ends[1]))

    def _type(self) -> _Task:
        factors = [(yield self._applied())]
        while self._take("*", "×"):
            factors.append((yield self._applied()))
        left: Type = hm.product(*factors) if factors[1:] else factors[0]
        if self._take("->", "→"):
            return hm.function(left, (yield self._type()))
        return _CONS(left, (yield self._type())) if self._take("::") else left

    def _applied(self) -> _Task:
        """Atoms side by side. The constructor is last, as in `a tree`, or first, as in `Tree a`."""
        start, atoms = self._at, list[str | Type | list[Type]]()
        while not atoms or re.match(r"['\w(\[]", self._peek()):
            atoms.append((yield self._atom()))
        first, *rest = atoms
        heads = [a for a in rest if isinstance(a, str) and self._can_head(a) and a[0].islower()]
        if rest and len(heads) == len(rest) and not (isinstance(first, str) and self._leads(first)):
            parts = first if isinstance(first, list) else [self._meaning(first)]
            for name in heads:
                parts = [self._built(name, parts)]
            return parts[0]
        if rest and not (isinstance(first, str) and self._can_head(first)):
            raise self._refusal("only a constructor can be applied, and this is not one", start)
        if isinstance(first, str) and rest:
            own = self.notation.spellings
            own["prefix"] = f"{own.get('prefix', '')} {first}"
            return self._built(first, [*map(self._meaning, rest)])
        return self._meaning(first)

    def _can_head(self, name: str) -> bool:
        return not (self._is_variable(name) or name in _BASE or name[0].isdigit())

    def _leads(self, name: str) -> bool:
        return self._can_head(name) and (name[0].isupper() or name in _KNOWN)

    def _atom(self) -> Generator[Any, Any, str | Type | list[Type]]:
        """A name, a type, or the types that stand in parentheses."""
        word, end = self._peek(), self._tokens[self._at].end() if self._peek() else 0
        if self._take("("):
            return (yield from self._listed(")"))
        if self._take("["):
            return self._list((yield from self._listed("]", "|")), (yield self._tail()))
        if not re.match(r"'*\w", word):
            raise self._unexpected("a type or a term")
        self._at += 1
        if self._text[end : end + 1] == "(" and word[0] != "'" and self._take("("):
            return self._built(word, (yield from self._listed(")")))
        return word

    def _listed(self, *closers: str) -> Generator[Any, Any, list[Type]]:
        found = [] if self._peek() == closers[0] else [(yield self._type())]
        while self._take(","):
            found.append((yield self._type()))
        if not self._take(*closers):
            raise self._unexpected(f"`,` or `{closers[0]}`")
        return found

    def _tail(self) -> Generator[Any, Any, Type | None]:
        if self._tokens[self._at - 1][0] != "|":
            return None
        tail: Type = yield self._type()
        self._expect("]")
        return tail

    def _list(self, items: list[Type], tail: Type | None) -> Type:
        if len(items) == 1 and not (tail or self._has_terms):
            self.notation.spellings["list"] = "["
            return hm.LIST(items[0])
        tail = tail or _NIL
        for item in reversed(items):
            tail = _CONS(item, tail)
        return tail

    def _meaning(self, atom: str | Type | list[Type]) -> Type:
        if isinstance(atom, list):
            self.notation.spellings |= {"*": "("} if atom[1:] else {}
            return hm.product(*atom) if atom[1:] else atom[0] if atom else hm.UNIT
        if not isinstance(atom, str):
            return atom
        if atom in _BASE or (atom == "nil" and self._has_terms):
            known = _BASE.get(atom, _NIL)
            self.notation.spellings.setdefault(known.constructor.name, atom)
            return known
        if not self._is_variable(atom):
            return self._built(atom, [])
        self._names |= {} if atom[0] == "'" else {atom: True}
        return TypeVar(atom)

    def _built(self, name: str, parts: list[Type]) -> Type:
        if name in _KNOWN and len(parts) == 1:
            self.notation.spellings.setdefault(_KNOWN[name].name, name)
            return _KNOWN[name](*parts)
        self._names |= {} if name[0].isdigit() else {name: False}
        return hm.TypeConstructor(name, (hm.Variance.INVARIANT,) * len(parts))(*parts)

    def _is_variable(self, name: str) -> bool:
        """Among terms, Prolog's capitals, or else logic's u to z. Among types, one letter."""
        if name[0] == "'" or "α" <= name[0] <= "ω":
            return True
        if self.notation.is_first_order:
            return (
                name[0].isupper()
                if self._has_capitals
                else bool(re.fullmatch(r"[u-z][\d₀-₉_']*", name))
            )
        return bool(re.fullmatch(r"[^\W\d]([\d₀-₉']*|_\w+'*)", name))
