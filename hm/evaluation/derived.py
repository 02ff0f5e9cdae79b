"""The methods of derived and structural instances, whose code a language supplies."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, cast

from hm import tree
from hm.engine.environment import Environment
from hm.evaluation.dictionaries import PARTS
from hm.evaluation.host import Unconverted
from hm.evaluation.machine import Machine
from hm.evaluation.values import Data, Halted, Primitive, Run, Value, fields_of, tied
from hm.types.schemes import TypeClass
from hm.types.terms import UNIT, TypeVar, label_of, uncurried

_ANY = TypeVar("any")


class Derivations:
    """`library` has the code for a method `m` under `derived m`: see `hm.runtime.run`."""

    def __init__(self, machine: Machine, environment: Environment, library: Mapping[str, Any]):
        self._machine, self._environment, self._library = machine, environment, library

    def __call__(
        self, of: TypeClass, methods: Sequence[str], places: Sequence[object]
    ) -> tree.Expression:
        def dictionary(rest: Value, lazy: Value) -> Value:
            parts = partial(self._dictionaries, lazy, places)
            entries = fields_of(rest) | {PARTS: parts}
            for name in methods:
                if f"derived {name}" in self._library or name not in entries:
                    entries[name] = _function(partial(self._method, of, name, parts), 0)
            return entries

        return tree.Literal(_function(dictionary, 2), UNIT)

    def _dictionaries(self, lazy: Value, places: Sequence[object]) -> Run:
        """The dictionary for each place. The rest of a record, at `None`, has further ones."""
        found = dict(zip(places, cast("Any", (yield self._machine.call(lazy, (), None)))))
        if rest := found.pop(None, None):
            found |= cast("Any", (yield rest[PARTS]()))
        return found

    def _method(self, of: TypeClass, name: str, dictionaries: Callable[[], Run]) -> Run:
        (method,) = [m for m in self._environment.classes[of.name].methods if m.name == name]
        if (code := self._library.get(f"derived {name}")) is None:
            raise Halted("unsupported", f"the run-time library has no code for `derived {name}`")
        is_curried = label_of(method.scheme.body) is not None
        call = self._machine.call_each if is_curried else self._machine.call
        by_place = cast("dict[object, Value]", (yield dictionaries()))

        def at(place: object, *arguments: Value) -> Run:
            own = yield self._machine.call(fields_of(by_place[place])[name], (), None)
            return call(own, arguments, None) if arguments else own

        def parts(value: Value) -> list[tuple[Value, Callable[..., Run]]]:
            return [(part, partial(at, place)) for place, part in _parts(tied(value))]

        if not (count := len(uncurried(method.scheme.body)[0])):
            return code(parts)
        return Primitive(name, Unconverted(partial(code, parts)), [_ANY] * count, _ANY, is_curried)


def _parts(value: Value) -> list[tuple[object, Value]]:
    if isinstance(value, Data):
        return [((value.tag.name, i), field) for i, field in enumerate(value.fields)]
    return [*(enumerate(value) if isinstance(value, tuple) else fields_of(value).items())]


def _function(code: Callable[..., object], count: int) -> Primitive:
    return Primitive("dictionary", Unconverted(code), [_ANY] * count, _ANY, curried=False)
