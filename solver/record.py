"""The base of every frozen, validated type, and the field types that they share."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, PlainSerializer, ValidationError

from solver import limits
from solver.errors import InputError
from solver.wording import explain


def _no_truth_value(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("must be a number")
    return value


def _known_format(version: int) -> int:
    if version > limits.FORMAT:
        raise ValueError(f"is newer than format {limits.FORMAT}, which this Berthwise reads; upgrade Berthwise")
    return version


def _not_blank(text: str) -> str:
    if not text.strip():
        raise ValueError("must not be empty")
    return text


Whole = Annotated[int, BeforeValidator(_no_truth_value)]
Number = Annotated[
    float,
    BeforeValidator(_no_truth_value),
    PlainSerializer(lambda value: int(value) if value == int(value) else value, return_type=int | float),
]
Format = Annotated[Whole, Field(ge=1), AfterValidator(_known_format)]
Hour = Annotated[Whole, Field(ge=0, le=limits.HOURS)]
Metres = Annotated[Number, Field(ge=0, le=limits.METRES)]
Text = Annotated[str, Field(max_length=limits.TEXT)]
Id = Annotated[Text, AfterValidator(_not_blank)]


class Record(BaseModel):
    """Immutable data. `parse` and `replace` raise InputError, in a planner's words, where it is not valid."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True, defer_build=True
    )

    @classmethod
    def parse(cls, data: Mapping[str, Any]) -> Self:
        """Build from plain data, as JSON holds it."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise InputError(*explain(error, data)) from None

    def replace(self, **fields: Any) -> Self:
        """A validated copy with some fields changed."""
        return self.parse({**dict(self), **fields})

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON. Optional fields that are not in use are left out."""
        data = self.model_dump(mode="json", exclude_defaults=True)
        return {"format": limits.FORMAT, **data} if "format" in type(self).model_fields else data
