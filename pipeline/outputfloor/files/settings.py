"""TOML files that people write, checked against a model so that every complaint names its key."""

import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationError, model_validator
from pydantic_core import ErrorDetails, PydanticCustomError

from outputfloor.errors import InputError, did_you_mean
from outputfloor.files.text import read_text
from outputfloor.wording import tally


class Settings(BaseModel):
    """A table of a TOML file. It refuses a key that it does not know, and offers the nearest one."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        if isinstance(given, Mapping):
            known = [field.alias or name for name, field in cls.model_fields.items()]
            if unknown := [key for key in given if key not in known]:
                complaint = " ".join(f"unknown key '{key}'. {did_you_mean(key, known)}" for key in unknown)
                raise PydanticCustomError("unknown_key", "{complaint}", {"complaint": complaint, "keys": unknown})
        return given


def _readable_format(version: int) -> int:
    if version != 1:
        raise ValueError(f"this release reads format 1, not {version}. Upgrade outputfloor.")
    return version


Format = Annotated[int, AfterValidator(_readable_format)]
Model = TypeVar("Model", bound=BaseModel)


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"is not valid TOML: {error}", path) from error


def validate(model: type[Model], given: Mapping[str, Any], file: str | Path) -> Model:
    try:
        return model.model_validate(given)
    except ValidationError as error:
        errors = error.errors()
        # A list whose entries were refused is also too short, which is no fault of its own.
        holders = {each["loc"][:length] for each in errors for length in range(len(each["loc"]))}
        first, *others = (each for each in errors if each["type"] != "too_short" or each["loc"] not in holders)
        also = "".join(f"\n  also {_key(other['loc'])}: {_cause(other, model)}" for other in others)
        cause = _cause(first, model) + also
        raise InputError(cause, file, _key(first["loc"])) from error


def _key(location: Sequence[int | str]) -> str:
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in location).lstrip(".")


def _cause(error: ErrorDetails, model: type[BaseModel]) -> str:
    if misplaced := [key for key in error.get("ctx", {}).get("keys", ()) if error["loc"] and key in model.model_fields]:
        return f"unknown key '{misplaced[0]}' in this table. Move it to the top of the file, above the first [table]."
    if error["type"] == "missing":
        return "is missing."
    if error["type"] == "too_short":
        return f"needs at least {tally(error['ctx']['min_length'], 'entry', 'entries')}."
    if error["type"].startswith("date_"):
        return f"{error['input']!r} is not a date. Write it as 2024-12-31."
    if error["type"] in ("unknown_key", "value_error"):
        return error["msg"].removeprefix("Value error, ")
    return f"{error['msg'].replace('Input should', 'should')}, not {error['input']!r}."
