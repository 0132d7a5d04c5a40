"""What help() says of a command: its docstring, and between its words and its example, its arguments and its result."""

import inspect
import re
import textwrap
from collections.abc import Callable, Mapping
from typing import Annotated, Any, TypeVar, get_args, get_origin, get_type_hints

from . import _core
from .results import Result

Function = TypeVar("Function", bound=Callable[..., Any])
WIDTH = 100
BUDGETS = {"threads": "how many to use (default: the CPUs that this process may use)",
           "memory": 'such as "4G" (default: three quarters of what is available)',
           "time_limit": 'in seconds, or such as "5m". A run that meets a budget returns what it has proven',
           "progress": "True, False, or a function that gets each line (default: shown on a terminal and in a notebook)"}
# Where Python takes more than a flag does.
ARGUMENTS = {
    "instance": "from Instance or restricted, or a result's instance. Their keywords may also be given here, and then take precedence",
    "policy": "a name such as 'two-phase' or 'fill:2/3', a function, a class with pack, a .lua or .toml file, a strategy's text, "
              "a certificate, or a list of these (default: the paper's five on its sizes, else the two greedy ones)",
}


def keyword_of(flag: re.Match[str]) -> str:
    return flag[1].replace("-", "_")


def listing(title: str, entries: Mapping[str, str]) -> str:
    column = max(map(len, entries)) + 4
    lines = (textwrap.fill(text, WIDTH, initial_indent=f"  {name}".ljust(column), subsequent_indent=" " * column)
             for name, text in entries.items())
    return "\n".join([title + ":", *lines])


def field_help(kind: type[Result]) -> dict[str, str]:
    """Its own fields come first."""
    hints = get_type_hints(kind, include_extras=True)
    names = (name for each in kind.__mro__ for name in inspect.get_annotations(each))
    return {name: get_args(hints[name])[1] for name in names if get_origin(hints[name]) is Annotated}


def documented(*kinds: type[Result], **own: str) -> Callable[[Function], Function]:
    """`own` describes arguments in place of the command's help for their flags."""
    def decorate(function: Function) -> Function:
        flags = _core.options().get(function.__name__, {})
        known = {name.replace("-", "_"): re.sub(r"--([a-z-]+)", keyword_of, text)
                 for name, text in flags.items()} | ARGUMENTS | own
        names = [name for name in inspect.signature(function).parameters if name not in (*BUDGETS, "more")]
        words, _, example = inspect.cleandoc(function.__doc__ or "").partition(">>>")
        function.__doc__ = "\n\n".join([
            words.strip(), listing("Arguments", {name: known[name.rstrip("_")] for name in names}), listing("Budgets", BUDGETS),
            *(listing("Fields of " + kind.__name__, field_help(kind)) for kind in kinds),
            "Example:\n" + textwrap.indent(">>>" + example, "  ")])
        return function
    return decorate
