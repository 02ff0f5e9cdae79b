"""Which binding each `set` changes, worked out as the parser goes."""

from __future__ import annotations

from bisect import bisect_left, insort

from hm import Span, tree


class Assignments:
    """The targets of `set` that no binding has claimed yet. Inner bindings are reduced first."""

    def __init__(self) -> None:
        self._targets: dict[str, list[tuple[int, int]]] = {}

    def add(self, name: str, span: Span) -> None:
        insort(self._targets.setdefault(name, []), span[:2])

    def claim(self, pattern: tree.Pattern, scope: Span | None) -> bool:
        """Whether a `set` in `scope` changes the name that `pattern` binds."""
        if not self._targets or scope is None:
            return False
        name = pattern.pattern if isinstance(pattern, tree.AnnotatedPattern) else pattern
        assert isinstance(name, tree.VarPattern)
        targets = self._targets.get(name.name, [])
        start, end = bisect_left(targets, scope[:2]), bisect_left(targets, scope[2:])
        del targets[start:end]
        return start < end
