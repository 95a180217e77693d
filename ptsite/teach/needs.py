"""The tag by which a page states what a story needs of its data.

{% needs cubes.biased, "a laboratory with a bias" %} … {% else %} … {% endneeds %}
"""

from collections.abc import Callable

from jinja2 import Environment, TemplateRuntimeError, nodes
from jinja2.ext import Extension
from jinja2.parser import Parser

from ptsite.errors import Unreadable

_OF_UNFIT_DATA = (ArithmeticError, LookupError, TypeError, ValueError, TemplateRuntimeError)


class _Unmet(Exception):
    pass


class Needs(Extension):
    tags = {"needs"}  # noqa: RUF012 (as Jinja declares it)

    def __init__(self, environment: Environment) -> None:
        super().__init__(environment)
        self.left_out: list[tuple[int, str]] = []
        """Each story's line, and what it lacked."""

    def parse(self, parser: Parser) -> list[nodes.Node]:
        line, condition = next(parser.stream).lineno, parser.parse_expression()
        parser.stream.expect("comma")
        need = parser.parse_expression()
        story = parser.parse_statements(("name:else", "name:endneeds"))
        instead = []
        if next(parser.stream).test("name:else"):
            instead = parser.parse_statements(("name:endneeds",), drop_needle=True)
        check = nodes.ExprStmt(self.call_method("_check", [condition]))
        either = nodes.If(nodes.Name("_told", "load"), [check, *story], [], instead)
        telling = self.call_method("_tell", [nodes.Const(line), need])
        block = nodes.CallBlock(telling, [nodes.Name("_told", "param")], [], [either])
        return [block.set_lineno(line)]

    def _check(self, condition: object) -> None:
        if not condition:
            raise _Unmet

    def _tell(self, line: int, need: str, caller: Callable[[bool], str]) -> str:
        try:
            return caller(True)
        except _Unmet:
            self.left_out.append((line, f"it needs {need}"))
        except _OF_UNFIT_DATA as error:
            problem = error.problem if isinstance(error, Unreadable) else str(error)
            why = f"it needs {need}, and cannot be calculated: {problem.rstrip('.')}"
            self.left_out.append((line, why))
        return caller(False)
