"""Running declarations. A structure is a frame, and a functor a function from one to another."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache, partial
from itertools import count
from typing import TYPE_CHECKING, cast

from hm import tree
from hm.evaluation.values import Cell, Frame, Halted, Knot, Run, Scope, Tag, Value, tags
from hm.traversal import defined_by

if TYPE_CHECKING:
    from hm.evaluation.machine import Machine

_PATH = r"[A-Z][\w']*\.(?=.)"


@lru_cache(maxsize=4096)
def keys(path: str, mark: str, any_case: bool = False) -> tuple[str, ...]:
    """The key of each module on `path` in the frame of the one before, then that of its name.

    Some languages have dots in plain names, so at first only a capital is taken to start a module.
    """
    found = []
    while module := re.match(_PATH, path, re.IGNORECASE if any_case else 0):
        found.append(module[0])
        path = path[module.end() :]
    return (*found, path + mark if mark == "." else mark + path)


def extended(scope: Scope, frame: Frame) -> Scope:
    """Merging frames of like size keeps a chain of definitions logarithmic."""
    merged, outer = dict(frame), scope
    while outer is not None and len(outer[0]) <= len(merged):
        merged, outer = outer[0] | merged, outer[1]
    return merged, outer


class Modules:
    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self._exceptions = count(1)

    def declare(self, node: tree.Phrase, scope: Scope) -> Run:
        """The frame of what `node` brings into scope."""
        machine = self.machine
        frame: Frame = {}
        machine.spend(1)
        match node:
            case tree.Definition():
                yield from machine.define(node, scope, frame)
                # Unchecked, the side of an or-pattern that matched may lack a name.
                return {b.name: frame[b.name] for b in defined_by(node) if b.name in frame}
            case tree.Variant(name, same_as=str(original)):
                frame[f"#{name}"] = machine.cell(original, node, scope, "#")
            case tree.Variant(name):
                frame[f"#{name}"] = Cell(Tag(name, _arity(node), next(self._exceptions), "exn"))
            case tree.TypeDefinition(types):
                for data in types:
                    made = tags([(v.name, _arity(v), v.delays) for v in data.variants])
                    frame |= {f"#{name}": Cell(tag) for name, tag in made.items()}
            case tree.Forward(tree.Assumption(name)):
                knot = machine.promised[name] = Knot()
                knot.value, frame[name] = knot, Cell(knot)
            case tree.Assumption(name):
                frame[name] = Cell(machine.assumed(name))
            case tree.ModuleDefinition(name, module):
                frame[f"{name}."] = Cell((yield self._module(module, scope)))
            case tree.Open(source) | tree.Include(source) if isinstance(source, tree.Module):
                opened = yield self._module(source, scope)
                if not isinstance(opened, dict):
                    raise Halted("stuck", "a functor cannot be opened", node.span)
                frame = machine.choices.visible(node, opened)
                machine.spend(len(frame) // 10)
            case _ if isinstance(node, tree.Expression):
                yield machine.evaluate(node, scope)
        return frame

    def items(self, phrases: Iterable[tree.Phrase], outer: Scope) -> Run:
        exported: Frame = {}
        scope: Scope = ({}, outer)
        for phrase in phrases:
            frame = cast("Frame", (yield self.declare(phrase, scope)))
            scope = extended(scope, frame)
            exported |= {} if isinstance(phrase, tree.Open) else frame
        return exported

    def _module(self, node: tree.Module, scope: Scope) -> Run:
        match node:
            case tree.ModuleName(path):
                return self.machine.cell(path, node, scope, ".").contents
            case tree.Structure(items):
                return self.items(items, scope)
            case tree.Sealed(inner):
                return (yield self._module(inner, scope))
            case tree.Functor(parameter, _, body):
                return partial(self._applied, parameter, body, scope)
        functor = yield self._module(node.functor, scope)
        argument = (yield self._module(node.argument, scope)) if node.argument else {}
        if isinstance(functor, Halted):
            raise Halted(functor.code, functor.message, node.span)
        if not callable(functor):
            raise Halted("stuck", "a structure cannot be applied", node.span)
        return functor(argument)

    def _applied(self, parameter: str, body: tree.Module, scope: Scope, argument: Value) -> Run:
        return self._module(body, ({f"{parameter}.": Cell(argument)}, scope))


def _arity(variant: tree.Variant) -> int:
    return 1 if variant.record else len(variant.fields)
