"""`%%hm` types a cell of a notebook, after `%load_ext hm`."""

from __future__ import annotations

import argparse
import shlex

from hm.base.errors import Diagnostic, Error
from hm.checking.document import Document
from hm.engine.environment import Environment
from hm.engine.modes import Algorithm, Mode
from hm.explanation import explain
from hm.terminal.inputs import beside_hm


class Magic:
    """A cell sees the definitions of the earlier ones that were in its syntax and had no error."""

    def __init__(self) -> None:
        self._parser = beside_hm("parser")
        self._environments: dict[str, Environment] = {}
        self._syntax: str | None = None

    def __call__(self, line: str, cell: str) -> object:
        """%%hm [--syntax SYNTAX] [--mode MODE] [--algorithm ALGORITHM] [--explain]"""
        options = self._options(line)
        self._syntax = syntax = options.syntax or self._syntax
        try:
            program = self._parser.parse(cell, syntax, after=self._environments.get(syntax or ""))
        except Error as error:
            if (program := getattr(error, "program", None)) is None:
                raise
        if options.explain and not program.diagnostics:
            return explain(program, mode=options.mode, algorithm=options.algorithm)
        result = Document(program, mode=options.mode, algorithm=options.algorithm).result
        if not any(each.severity == "error" for each in result.diagnostics) and result.items:
            self._syntax = program.notation.syntax
            self._environments[program.notation.syntax] = result.environment
        return result

    def _options(self, line: str) -> argparse.Namespace:
        options = argparse.ArgumentParser(add_help=False, exit_on_error=False)
        options.add_argument("--syntax", choices=[*map(str, self._parser.Syntax)])
        options.add_argument("--mode", choices=[*map(str, Mode)], default="poly")
        options.add_argument("--algorithm", choices=[*map(str, Algorithm)], default="w")
        options.add_argument("--explain", action="store_true")
        try:
            found, others = options.parse_known_args(shlex.split(line))
        except (argparse.ArgumentError, ValueError) as error:
            raise Error(Diagnostic("command", str(error))) from None
        if others:
            raise Error(Diagnostic("command", f"`%%hm` has no option `{others[0]}`"))
        return found
