"""The types and exceptions that every program starts with.

They are trees rather than text, since to parse them would take a twentieth of a short run.
"""

from __future__ import annotations

from hm import BOOL, INT, STRING, UNIT, TypeVar, product
from hm.tree import DataType, TypeDefinition, TypeName, Variant
from parser.ml.formats import FORMAT

_A, _B, _C, _D = map(TypeVar, "abcd")
_PLACE = product(STRING, INT, INT)


def _constants(names: str) -> tuple[Variant, ...]:
    return tuple(map(Variant, names.split()))


TYPES = TypeDefinition(
    (
        DataType("option", ("a",), (Variant("None"), Variant("Some", (_A,)))),
        DataType("result", ("a", "b"), (Variant("Ok", (_A,)), Variant("Error", (_B,)))),
        DataType("lazy_t", ("a",), (Variant("lazy", (_A,), delays=True),)),
        DataType("fpclass", (), _constants("FP_normal FP_subnormal FP_zero FP_infinite FP_nan")),
        DataType(
            "open_flag",
            (),
            _constants("""Open_rdonly Open_wronly Open_append Open_creat Open_trunc Open_excl
                Open_binary Open_text Open_nonblock"""),
        ),
        *map(DataType, "bytes floatarray extension_constructor in_channel out_channel".split()),
        DataType("format4", ("a", "b", "c", "d"), alias=FORMAT(_A, _B, _C, _C, _C, _D)),
        DataType("format", ("a", "b", "c"), alias=FORMAT(_A, _B, _C, _C, _C, _C)),
        DataType("?option", ("a",), alias=TypeName("option", (_A,))),  # of an optional argument
        # As books write them:
        DataType("Nat", alias=INT),
        DataType("Int", alias=INT),
        DataType("Bool", alias=BOOL),
        DataType("Unit", alias=UNIT),
    )
)

EXCEPTIONS = (
    *_constants("Exit Not_found End_of_file Division_by_zero"),
    *_constants("Out_of_memory Stack_overflow Sys_blocked_io"),
    Variant("Failure", (STRING,)),
    Variant("Invalid_argument", (STRING,)),
    Variant("Sys_error", (STRING,)),
    Variant("Match_failure", (_PLACE,)),
    Variant("Assert_failure", (_PLACE,)),
    Variant("Undefined_recursive_module", (_PLACE,)),
)
