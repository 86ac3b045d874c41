"""Facts from the 2022 study whose method the report follows."""

import tomllib
from functools import cache
from typing import Any

from outputfloor.bundled_files import DATA


@cache
def published_study() -> dict[str, Any]:
    return tomllib.loads((DATA / "published_study.toml").read_text(encoding="utf-8"))
