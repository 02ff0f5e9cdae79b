"""What a `dune` file says about where modules are."""

from __future__ import annotations

import re
from typing import NamedTuple, TypeAlias

_Form: TypeAlias = "str | list[_Form]"
_TOKEN = r'"(?:[^"\\]|\\.)*+"|;[^\n]*|[()]|[^\s()";]+'


class Stanza(NamedTuple):
    """A `library`, or anything else that uses `libraries`. With no `modules` it has them all."""

    names: tuple[str, ...]  # a library's own name, then its public one
    libraries: tuple[str, ...]
    is_wrapped: bool
    modules: frozenset[str] | None


class Dune(NamedTuple):
    stanzas: tuple[Stanza, ...]
    has_subfolders: bool  # whether their files count as the folder's own


def read(text: str) -> Dune:
    """What can be made of `text`. It is dune's job to complain of the rest."""
    forms = [form for form in _forms(text) if isinstance(form, list) and form]
    return Dune(tuple(map(_stanza, forms)), ["include_subdirs", "unqualified"] in forms)


def _stanza(form: list[_Form]) -> Stanza:
    fields = {f[0]: f[1:] for f in form if isinstance(f, list) and f and isinstance(f[0], str)}

    def words(field: str) -> list[str]:
        parts = [p if isinstance(p, str) else p[-1] for p in fields.get(field, ()) if p]
        return [part for part in parts if isinstance(part, str)]  # of `(re_export a)`, the `a`

    listed = fields.get("modules", [":standard"])
    is_a_list = all(isinstance(each, str) and each[:1].isalpha() for each in listed)
    return Stanza(
        (*words("name"), *words("public_name")) if form[0] == "library" else (),
        tuple(words("libraries")),
        words("wrapped") != ["false"],
        frozenset(map(module_name, words("modules"))) if is_a_list else None,
    )


def module_name(word: str) -> str:
    return word[:1].upper() + word[1:]


def _forms(text: str) -> list[_Form]:
    stack: list[list[_Form]] = [[]]
    for token in re.findall(_TOKEN, text, re.DOTALL):
        if token == "(":
            stack.append([])
            stack[-2].append(stack[-1])
        elif token == ")":
            stack = stack[:-1] or stack
        elif token[0] != ";":
            stack[-1].append(token.strip('"'))
    return stack[0]
