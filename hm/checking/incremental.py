"""After an edit: which phrases to infer again."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from hm import tree
from hm.base.frozen import replace
from hm.base.text import source_lines
from hm.checking.phrases import Checked, Checker
from hm.checking.reparsing import Change, Splice
from hm.checking.reuse import Reads, is_same, same_items
from hm.engine.descriptions import Structure, tables, types_of
from hm.engine.environment import Environment, adding
from hm.engine.stamps import stamp
from hm.types.schemes import free_variables

_EVERYTHING = ""  # a name that every phrase is taken to use
_NOTHING = "\0"  # one that none uses, which only makes each later environment be built again
_FAR_REACHING = tree.Open | tree.ClassDefinition | tree.InstanceDefinition | tree.Forward
_LISTS = frozenset(["::", "[]"])  # a list literal uses these without naming them


class Recheck:
    """Goes through the phrases of a new text, and keeps what came of each old one if it can."""

    def __init__(self, checker: Checker, old: Sequence[Checked], change: Change, edit: int) -> None:
        self.done: list[Checked] = []
        self.inferred = 0  # phrases
        self._checker, self._old, self._change = checker, old, change
        self._text = checker.program.text or ""
        self._environment = start = checker.program.environment
        # What is inferred now must share no variable or stamp with what is kept.
        used = max([c.after.supply.variable for c in old], default=0)
        self._supply = start.supply._replace(origin=stamp(self._text, edit)).at_least(used)
        self._changed: set[str] = set()  # how a text spells each name whose meaning has changed
        self._weak_changed = False

    def run(self, splices: Sequence[Splice], was: Environment) -> None:
        """`was` is the environment in which the old phrases started."""
        if was is not self._environment:
            self._changed, self._weak_changed = {_EVERYTHING}, True
        at = 0
        for start, end, phrases in (*splices, Splice(len(self._old), len(self._old), ())):
            for old in self._old[at:start]:
                self._keep(old)
            self._infer(phrases, self._old[start:end])
            at = end
        if self.done:
            last, used = self.done[-1], self._supply.variable
            after = replace(last.after, supply=last.after.supply.at_least(used))
            self.done[-1] = replace(last, after=after)

    def _keep(self, old: Checked) -> None:
        if self._checker.stopped:
            return
        if self._change.shift and self._change.shift_of(old.span):
            old = replace(old, shift=old.shift + self._change.shift)
        if not (self._changed or self._weak_changed):  # its environments are as good as new
            self.done.append(old)
        elif self._is_affected(old):
            return self._infer([old.placed()], [old])
        elif isinstance(old.phrase, tree.Open):  # it declares nothing, but brings names in
            self.done.append(self._checker.check(old.placed(), self._now(), -len(self.done)))
        else:
            after = adding(self._environment, old.items)
            if old.is_weak and not self._weak_changed:
                after = replace(after, solutions=old.after.solutions)
            self.done.append(replace(old, before=self._now(old), after=after))
        self._environment = self.done[-1].after
        return None

    def _is_affected(self, old: Checked) -> bool:
        # An error's message can depend on names that its phrase does not use: "did you mean…?"
        if old.failed or old.holes or self._environment.hidden:
            return True
        if type(old.phrase) is tree.Settle:  # its names are not in its own text
            return self._weak_changed
        if self._weak_changed and (old.is_weak or any(map(free_variables, old.schemes()))):
            return True
        if span := old.span:
            written = "\n".join(source_lines(self._text)[span.line - 1 : span.end_line])
            if not _mentions(written, self._changed):
                return False
            if old.memos is not None:  # those find more quickly what has stayed the same
                return True
        return not Reads(old.phrase, old.before).hold_in(self._environment)

    def _now(self, like: Checked | None = None) -> Environment:
        """Γ for the next phrase, which is to make the same stamps as the one that it is `like`."""
        supply = like.before.supply.at_least(self._supply.variable) if like else self._supply
        return replace(self._environment, supply=supply)

    def _infer(self, phrases: Sequence[tree.Phrase], old: Sequence[Checked]) -> None:
        count, earlier = len(self.done), {_key(c.phrase): c for c in old}
        for phrase in phrases:
            if self._checker.stopped:
                break
            was = earlier.pop(_key(phrase), None)
            if was and type(phrase) is not tree.Definition:
                self.done.append(self._checker.check(phrase, self._now(was), None, was.memos))
            else:
                self.done.append(self._checker.check(phrase, self._now(), self.inferred))
            self.done[-1] = _with_old_items(self.done[-1], was)
            self._environment, self.inferred = self.done[-1].after, self.inferred + 1
            supply = self._environment.supply
            is_own = supply.origin == self._supply.origin  # else its counts of stamps are another's
            self._supply = supply if is_own else self._supply.at_least(supply.variable)
        self._note_changes(old, self.done[count:])

    def _note_changes(self, old: Sequence[Checked], new: Sequence[Checked]) -> None:
        before, after = (tables([item for c in each for item in c.items]) for each in (old, new))
        names = {
            str(name)
            for ours, theirs in zip(list[Any](before), list[Any](after))
            for name in ours.keys() | theirs.keys()
            if not is_same(ours.get(name), theirs.get(name))
        }
        if [id(c.items) for c in old if c.items] != [id(c.items) for c in new if c.items]:
            self._changed.add(_NOTHING)
        if names & _LISTS or any(isinstance(c.phrase, _FAR_REACHING) for c in (*old, *new)):
            self._changed.add(_EVERYTHING)
        self._changed |= {self._checker.program.language.spelling(n) or _EVERYTHING for n in names}
        # Which types a weak variable may become depends on those declared before it.
        self._weak_changed |= _types_made(old) != _types_made(new)
        self._weak_changed |= any(c.is_weak and not c.failure for c in (*old, *new))


def _with_old_items(new: Checked, old: Checked | None) -> Checked:
    """If a phrase declares what it did, it keeps the very items that later environments hold.

    Blame follows a name back to its definition by the identity of its item.
    """
    if not (old and new.items and same_items(old.items, new.items)):
        return new
    after, own = new.after, adding(new.before, old.items)
    after = replace(after, entries=own.entries, modules=own.modules)
    return replace(new, items=old.items, after=after)


def _types_made(done: Sequence[Checked]) -> tuple[int, list[int]]:
    count = sum(len(c.after.declarations) - len(c.before.declarations) for c in done)
    return count, [d.stamp for c in done for _, d in types_of(Structure(tuple(c.items)))]


def _key(phrase: tree.Phrase) -> tuple[type, object]:
    names = [t.name for t in phrase.types] if isinstance(phrase, tree.TypeDefinition) else ()
    return type(phrase), getattr(phrase, "name", tuple(names))


def _mentions(text: str, names: set[str]) -> bool:
    """Whether one of `names` stands in `text`, other than inside a longer word."""
    return any(
        name in text and (not name.isalnum() or re.search(rf"(?<![^\W\d]){name}(?![^\W_])", text))
        for name in names
    )
