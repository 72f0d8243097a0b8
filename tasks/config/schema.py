"""The config as a JSON schema, for editors and for the manual's reference."""

from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue

from tasks.config.base import as_list


class _AsWritten(GenerateJsonSchema):
    """Describes what may be written, which is more than the types that it is read into."""

    def function_before_schema(self, schema: Any) -> JsonSchemaValue:
        found = super().function_before_schema(schema)
        if schema["function"]["function"] is as_list:
            return {"anyOf": [found["items"], found]}
        return found

    def function_plain_schema(self, schema: Any) -> JsonSchemaValue:
        """Secrets and addresses check themselves, and are written as text."""
        return {"type": "string"}

    def default_schema(self, schema: Any) -> JsonSchemaValue:
        """A key with no value means its default."""
        found = super().default_schema(schema)
        default = {"default": found.pop("default")} if "default" in found else {}
        return {"anyOf": [found, {"type": "null"}], **default}

    def str_schema(self, schema: Any) -> JsonSchemaValue:
        """A column or a series may be called 2020."""
        return super().str_schema(schema) | {"type": ["string", "number"]}

    def date_schema(self, schema: Any) -> JsonSchemaValue:
        """A year or a month will do for a date."""
        return {"type": ["string", "integer"], "x-kind": "date"}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def json_schema(model: type[BaseModel]) -> dict[str, Any]:
    schema = model.model_json_schema(schema_generator=_AsWritten)
    return {"$schema": _AsWritten.schema_dialect, **schema}
