"""The quick ways into a map give what pyrsistent's own methods give."""

import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyrsistent import PMap, pmap

from hm.base.maps import SMALL, assoc, find, insert, recall

keys = st.integers(-40, 130) | st.text("ab", max_size=3)


@given(st.sampled_from([SMALL, pmap(), pmap({"a": 0})]), st.lists(keys, max_size=120))
def test_each_version_is_the_map_that_set_gives(start, added):
    versions = [(start, start)]
    for value, key in enumerate(added):
        ours, theirs = versions[-1]
        versions.append((assoc(ours, key, value), theirs.set(key, value)))
    for ours, theirs in versions[::7] + versions[-1:]:
        assert type(ours) is PMap and len(ours) == len(theirs)
        assert [find(ours, key) for key in added] == [theirs.get(key) for key in added]
        assert [ours.get(key) for key in added] == [find(theirs, key) for key in added]


def test_a_small_map_grows():
    table = SMALL
    for key in range(500):
        table = assoc(table, key, -key)
    assert pickle.loads(pickle.dumps(table)) == table == {key: -key for key in range(500)}
    assert not SMALL


@pytest.mark.parametrize("size", [0, 3, 40, 2000])
def test_an_evolver_keeps_all_that_is_inserted_as_it_grows(size):
    empty = pmap({}, pre_size=8)
    evolver, expected = empty.evolver(), {3 * key: str(key) for key in range(size)}
    for key, value in expected.items():
        insert(evolver, key, value)
    assert {key: recall(evolver, key) for key in expected} == expected
    assert evolver.persistent() == expected and len(evolver) == size and not empty
    with pytest.raises(KeyError):
        recall(evolver, 1)
