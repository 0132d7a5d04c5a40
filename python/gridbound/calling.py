"""One call of the compiled module: keywords to fields, and its report to a result."""

import json
import os
import sys
import tempfile
import warnings
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from . import _core
from .curves import Curve
from .exiting import leave_if_exiting, tracked
from .fields import Fields, fields_of, plain, runs_text
from .instance import instance_of
from .policies import describe, named_rules
from .programs import PROGRAMS
from .results import Interrupted, Result, Results, Row, picture_of

Progress = bool | Callable[[str], None] | None
BAD_INPUT = 2


class Listener:
    """Passes on what a search says. Progress shows by itself on a terminal and in a notebook."""

    def __init__(self, progress: Progress, reword: Callable[[str], str]) -> None:
        self.reword = reword
        self.progress = sys.stderr.isatty() or "ipykernel" in sys.modules if progress is None else progress
        self.width = 0

    def __call__(self, kind: str, line: str) -> None:
        leave_if_exiting()
        if kind == "warning":
            warnings.warn(self.reword(line), stacklevel=4)
        elif kind == "print":
            print(line, file=sys.stderr)
        elif callable(self.progress):
            self.progress(line)
        elif self.progress:
            self.width = max(self.width, len(line))
            print("\r" + line.ljust(self.width), end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self.width:
            print("\r" + " " * self.width + "\r", end="", file=sys.stderr, flush=True)


class Texts:
    """The text of a tree, a strategy or a grid may stand for its file. Messages then name the keyword, and not that file."""

    def __init__(self, folder: str) -> None:
        self.folder = folder
        self.names: dict[str, str] = {}  # by path

    def as_file(self, value: object, name: str) -> object:
        if not isinstance(value, str) or "\n" not in value:
            return value
        path = Path(self.folder, f"{name}-{len(self.names)}.toml")
        path.write_text(value, encoding="utf-8")
        self.names[str(path)] = f"{name} {len(self.names) + 1}" if name in self.names.values() else name
        return path

    def named(self, message: str) -> str:
        for path, name in self.names.items():
            message = message.replace(path + "  ", name.ljust(len(path) + 2)).replace(path, name)  # tables stay aligned
        return message


class OwnPolicies(dict[str, object]):
    """The functions and classes of one call, by the names that they have in it."""

    def name_of(self, policy: object, among: object) -> object:
        if isinstance(policy, str | os.PathLike):
            return policy
        name, rules = named_rules(policy)
        taken = [*self, *(each for each in listed(among) if isinstance(each, str))]
        name = f"{name} {len(self) + 1}" if name in taken else name
        self[name] = rules
        return name


def listed(values: object) -> Sequence[object]:
    return values if isinstance(values, list | tuple) else [values]


def merged(command: str, keywords: dict[str, Any]) -> dict[str, Any]:
    """With the instance's keywords, and with items and bins as text."""
    instance = keywords.pop("instance", None)
    for key, value in ({} if instance is None else instance_of(instance).keywords).items():
        if keywords.get(key) is None:
            keywords[key] = value
    for key in ("items", "bins"):
        if keywords.get(key) is not None:
            keywords[key] = runs_text(keywords[key].bins if isinstance(keywords[key], Result) else keywords[key])
    options = _core.options()
    for key, value in keywords.items():
        if command != "check" and value is not None and key.rstrip("_").replace("_", "-") not in options[command]:
            raise ValueError(f"{command} takes no {key}; help(gridbound.{command}) lists its keywords")
    return keywords


def request_fields(operand: object, keywords: dict[str, Any], texts: Texts, own: OwnPolicies, command: str) -> Fields:
    repeated = {key: keywords.pop(key) for key in ("policy", "merge") if keywords.get(key) not in (None, True, False)}
    files = {"": operand, "adversary": keywords.pop("adversary", None), "from_": keywords.pop("from_", None)}
    fields = fields_of(keywords)
    for key, given in files.items():
        for each in listed(given):
            fields += fields_of({key: texts.as_file(each, key or ("grid" if command == "batch" else "tree"))})
    for key, values in repeated.items():
        if values in ([], ()):
            raise ValueError(f"{key}: the list is empty")
        for value in listed(values):
            fields += fields_of({key: texts.as_file(own.name_of(value, values), "strategy") if key == "policy" else value})
    return fields


def call(kind: type[Row], command: str, operand: object, keywords: dict[str, Any], own: OwnPolicies | None = None,
         reword: Callable[[str], str] = str) -> Row:
    keywords = {key: value if key in ("items", "bins") else plain(value) for key, value in keywords.items()}
    progress = keywords.pop("progress", None)
    keywords = merged(command, keywords)
    own = own or OwnPolicies()
    with tracked(), tempfile.TemporaryDirectory() as folder:
        texts = Texts(folder)
        listener = Listener(progress, lambda message: reword(texts.named(message)))
        plot = keywords.get("plot") and Path(keywords["plot"])
        if keywords.get("curve") and not plot:
            keywords["plot"] = Path(folder, "curve.svg")
        fields = request_fields(operand, keywords, texts, own, command)
        try:
            answer, text, code, notes, interrupted = _core.check(fields, listener) if command == "check" else _core.run(
                command, fields, own, describe, str(PROGRAMS / "gridbound"), listener)
        except ValueError as error:
            if (message := listener.reword(str(error))) != str(error):
                error.args = (message,)
            raise
        finally:
            listener.clear()
        picture = picture_of(keywords.get("plot") and Path(keywords["plot"]))

    result = kind(json.loads(texts.named(answer)))
    result.text, result.notes, result.plot, result.picture = texts.named(text), tuple(map(listener.reword, notes)), plot, picture
    if interrupted:
        raise Interrupted(result)
    # The answer stands although a file could not be written or a task failed, so that is a warning.
    for note in result.notes:
        if code == BAD_INPUT or not note.startswith("stopped"):
            warnings.warn(note, stacklevel=3)
    return result


def by_policy(kind: type[Row], whole: Result, policy: object) -> Row | Results[Row]:
    """One policy gives one result, and a list or the default ones give a list. Each has the shared fields too."""
    def typed(fields: Mapping[str, Any]) -> Row:
        row = kind(fields)
        row.text, row.notes, row.plot, row.picture = whole.text, whole.notes, whole.plot, whole.picture
        return row

    if isinstance(whole.get("forced"), Result):
        whole["forced"] = Curve(whole["forced"])
    shared = {key: value for key, value in whole.items() if key != "results"}
    rows = Results(typed({**row, **shared, **row}) for row in whole.get("results", []))
    rows.whole = whole
    if policy is None or isinstance(policy, list | tuple):
        return rows
    return rows[0] if rows else typed(whole)
