"""What a program may be written against. `python tests/support/interface.py` prints it, to store with a release."""

import inspect
import json

import outputfloor
from outputfloor.cli.main import cli


def interface():
    commands = {name: cli.get_command(None, name).params for name in cli.list_commands(None)}
    functions = {name: getattr(outputfloor, name) for name in outputfloor.__all__ if name.islower()}
    return {
        **{
            f"outputfloor {name}": [flag for each in params for flag in flags(each)]
            for name, params in commands.items()
        },
        **{name: list(map(argument, inspect.signature(each).parameters.values())) for name, each in functions.items()},
    }


def flags(parameter):
    return ["ARGUMENT"] if parameter.param_type_name == "argument" else [*parameter.opts, *parameter.secondary_opts]


def argument(parameter):
    keyword = "*" if parameter.kind == parameter.KEYWORD_ONLY else ""
    return keyword + parameter.name + ("" if parameter.default is parameter.empty else f"={parameter.default!r}")


if __name__ == "__main__":
    print(json.dumps(interface(), indent=1))
