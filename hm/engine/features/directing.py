"""Where the types that are known so far direct inference, and do not only constrain it.

They choose between constructors or fields of one name, match a call's labels to parameters, and
make a string a format. In such a phrase, no equation may wait to be solved.
"""

from __future__ import annotations

from itertools import islice

from hm import tree
from hm.engine.descriptions import LazyModule
from hm.engine.environment import Environment, find_type, find_value
from hm.traversal import walk
from hm.types.terms import Type, TypeApp, label_of, parts

_NEED_KNOWN_TYPES = (
    tree.Within | tree.Module | tree.AsPattern | tree.LabelledFunction | tree.LabelledCall
)
_MOST_PARTS = 200  # of one type, that are searched for a label or a format


def may_be_ambiguous(environment: Environment, phrase: tree.Phrase) -> bool:
    """Whether the meaning of a name or a literal in `phrase` may depend on what is known there."""
    has_literal = has_reader = False
    modules = any(type(module) is not LazyModule for module in environment.modules.values())
    for node in walk(phrase):
        if isinstance(node, tree.Construct | tree.ConstructPattern):
            known = environment.constructors.get(node.name)
            if modules or not known or known.hides or has_labels(known.scheme.body):
                return True
        elif isinstance(node, tree.Select | tree.SetField | tree.Record | tree.RecordPattern):
            if modules or len(environment.labels) > 1:
                return True
        elif isinstance(node, _NEED_KNOWN_TYPES):
            return True
        elif isinstance(node, tree.Literal):
            has_literal |= any(node.type == each.written for each in environment.readings.values())
        elif isinstance(node, tree.TypeName):
            declared = find_type(environment, node.name)
            if node.name[0] in "~?" or (declared and has_labels(declared.meaning.body)):
                return True
            has_reader |= bool(declared and has_a_reading(environment, declared.meaning.body))
        elif isinstance(node, tree.Var) and (entry := find_value(environment, node.name)):
            if has_labels(entry.scheme.body):
                return True
            has_reader |= has_a_reading(environment, entry.scheme.body)
    has_own_lists = any(environment.constructors[name].hides for name in ("[]", "::"))
    return has_own_lists or (has_literal and has_reader)


def has_labels(t: Type) -> bool:
    return any(map(label_of, islice(parts(t), _MOST_PARTS)))


def has_a_reading(environment: Environment, t: Type) -> bool:
    return any(
        type(p) is TypeApp and p.constructor in environment.readings
        for p in islice(parts(t), _MOST_PARTS)
    )
