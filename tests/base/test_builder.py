"""`builder` and `replace` make the very records that their classes make."""

import pickle

import pytest

import hm
from hm import tree


@pytest.mark.parametrize(
    "kind", [kind for name in tree.__all__ if isinstance(kind := getattr(tree, name), type)]
)
def test_a_built_node_is_the_one_that_its_class_gives(kind):
    fields = {name: f"the {name}" for name in kind.__match_args__}
    built = hm.builder(kind)(**fields)
    assert type(built) is kind
    assert built == kind(*fields.values()) == pickle.loads(pickle.dumps(built))
    changed = hm.replace(built, span=None)
    assert type(changed) is kind and changed == kind(**fields | {"span": None})
    for node in (built, changed):
        with pytest.raises(AttributeError, match="immutable"):
            node.span = 1


def test_defaults_and_derived_data_are_kept():
    assert hm.builder(tree.Var)("x") == tree.Var("x", None)
    listed = hm.builder(hm.TypeApp)(hm.LIST, (hm.INT,))
    assert hm.free_variables(hm.replace(listed, arguments=(hm.TypeVar("a"),))) == (hm.TypeVar("a"),)


def test_what_is_no_class_of_nodes_is_refused():
    with pytest.raises(TypeError, match="a class of nodes"):
        hm.builder(dict)
    with pytest.raises(TypeError, match="Var has no field 'label'"):
        hm.replace(tree.Var("x"), label="y")
