"""The JSON Schema of round.yml, by which an editor completes and checks it."""

import ast
import inspect
import json
from collections.abc import Iterator
from functools import cache
from itertools import pairwise

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core.core_schema import ModelSchema

from ptsite.read.plans.schema import RoundForm
from ptsite.read.yaml_schema import Form

SCHEMA_FILE = "round.schema.json"


class _Described(GenerateJsonSchema):
    """A schema generator that takes the fields' descriptions from their docstrings.

    pydantic's use_attribute_docstrings would read the source at the start of every command.
    """

    def model_schema(self, schema: ModelSchema) -> JsonSchemaValue:
        found, form = super().model_schema(schema), schema["cls"]
        for name, text in _docstrings(form):
            found["properties"][form.model_fields[name].alias or name]["description"] = text
        return found


def _docstrings(form: type[Form]) -> Iterator[tuple[str, str]]:
    for base in (base for base in reversed(form.__mro__) if issubclass(base, Form)):
        (source,) = ast.parse(inspect.getsource(base)).body
        for pair in pairwise(ast.iter_child_nodes(source)):
            match pair:
                case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(ast.Constant(str(text))):
                    yield name, inspect.cleandoc(text)


@cache
def round_schema_text() -> str:
    schema = RoundForm.model_json_schema(schema_generator=_Described)
    about = {"$schema": GenerateJsonSchema.schema_dialect, "title": "A ptsite round, format 1"}
    return json.dumps(about | schema | about, indent=2, ensure_ascii=False) + "\n"
