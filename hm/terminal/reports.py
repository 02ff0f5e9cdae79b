"""The one line of JSON that a command prints for each input."""

from __future__ import annotations

from collections.abc import Iterable

from hm.base.errors import Diagnostic, Span
from hm.checking.result import Result
from hm.types.notation import ML, Notation
from hm.types.printing import Names

_LARGEST_TYPE = 200
_NOWHERE = Span(1, 1, 1, 1)


def report(
    file: str,
    syntax: str | None,
    mode: str,
    result: Result | None,
    diagnostics: Iterable[Diagnostic],
    **more: object,
) -> str:
    import json

    signatures = result.signatures() if result else []
    notation = result.program.notation if result else ML
    listed = [_diagnostic(diagnostic, notation) for diagnostic in diagnostics]
    return json.dumps(
        {
            "file": file,
            "syntax": syntax,
            "mode": mode,
            "ok": all(diagnostic["severity"] != "error" for diagnostic in listed),
            "type": next((text for name, text in signatures[-1:] if name is None), None),
            "bindings": [
                {"name": name, "type": text} for name, text in signatures if name is not None
            ],
            "diagnostics": listed,
            **more,
        }
    )


def _diagnostic(diagnostic: Diagnostic, notation: Notation) -> dict[str, object]:
    names = Names(notation)
    types = {"found": diagnostic.found, "expected": diagnostic.expected}
    return {
        "severity": diagnostic.severity,
        "code": diagnostic.code,
        "message": diagnostic.message,
        "span": (diagnostic.span or _NOWHERE)._asdict(),
        "suspects": [span._asdict() for span in diagnostic.suspects],
        "labels": [
            {"span": label.span._asdict(), "message": label.message} for label in diagnostic.labels
        ],
        "notes": diagnostic.notes,
        **({"file": diagnostic.source.file} if diagnostic.source else {}),
        **{field: names.show(t, _LARGEST_TYPE) for field, t in types.items() if t},
        "fixes": [
            {
                "message": fix.message,
                "edits": [{"span": span._asdict(), "text": text} for span, text in fix.edits],
                "complete": fix.complete,
            }
            for fix in diagnostic.fixes
        ],
    }
