"""A scenario's values as steps."""

from functools import lru_cache

from outputfloor.lineage.steps import Step
from outputfloor.scenarios import Setting
from outputfloor.scenarios.keys import keys


@lru_cache(maxsize=4096)
def rule_step(setting: Setting, position: int | None = None) -> Step:
    """`position` (from 1) takes one item of a list. Scenarios that share a value share its step."""
    name, value = setting.key, setting.value
    if position is not None:
        name, value = f"{name}[{position}]", value[position - 1]
    text = keys()[setting.key].show(value).replace("-", "−")
    text = f"[{text}]" if isinstance(value, tuple) else text
    return Step(name, value if isinstance(value, float) else None, text, setting.meaning, setting=setting)
