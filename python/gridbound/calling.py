"""One call of the compiled module: keywords to fields, and its report to a result."""

import json
import os
import sys
import tempfile
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

from . import _core
from .curves import Curve
from .exiting import leave_if_exiting, tracked
from .fields import fields_of, plain, runs_text
from .instance import Instance
from .policies import describe, named_rules
from .programs import PROGRAMS
from .results import Interrupted, Result, Results, picture_of

Progress = bool | Callable[[str], None] | None
BAD_INPUT = 2


class Listener:
    """Passes on what a search says. Progress shows by itself on a terminal and in a notebook."""

    def __init__(self, progress: Progress) -> None:
        self.progress = sys.stderr.isatty() or "ipykernel" in sys.modules if progress is None else progress
        self.width = 0

    def __call__(self, kind: str, line: str) -> None:
        leave_if_exiting()
        if kind == "warning":
            warnings.warn(line, stacklevel=4)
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


def as_file(value: object, name: str, folder: str) -> object:
    """The text of a tree, a strategy or a grid may stand for its file."""
    if not isinstance(value, str) or "\n" not in value:
        return value
    Path(folder, name).write_text(value, encoding="utf-8")
    return Path(folder, name)


def call(command: str, operand: object, keywords: dict[str, Any]) -> Result:
    keywords = {key: value if key in ("items", "bins") else plain(value) for key, value in keywords.items()}
    listener = Listener(keywords.pop("progress", None))
    instance = keywords.pop("instance", None)
    if instance is not None and not isinstance(instance, Instance):
        raise ValueError(f"{instance!r} is not an Instance; make one with Instance or restricted")
    for key, value in (instance.keywords if instance else {}).items():
        if keywords.get(key) is None:
            keywords[key] = value
    for key in ("items", "bins"):
        if keywords.get(key) is not None:
            keywords[key] = runs_text(keywords[key].bins if isinstance(keywords[key], Result) else keywords[key])
    for key, value in keywords.items():
        if command != "check" and value is not None and key.rstrip("_").replace("_", "-") not in _core.options()[command]:
            raise ValueError(f"{command} takes no {key}")

    with tracked(), tempfile.TemporaryDirectory() as folder:
        repeated = {key: keywords.pop(key) for key in ("policy", "merge") if keywords.get(key) not in (None, True, False)}
        trees = {"": operand, "adversary": keywords.pop("adversary", None)}
        plot = keywords.get("plot") and Path(keywords["plot"])
        if keywords.get("curve") and not plot:
            keywords["plot"] = Path(folder, "curve.svg")
        fields = fields_of(keywords)
        for key, given in trees.items():
            for at, each in enumerate(given if isinstance(given, list | tuple) else [given]):
                fields += fields_of({key: as_file(each, f"{key or 'given'}{at or ''}.toml", folder)})
        own: dict[str, object] = {}
        for key, values in repeated.items():
            if values in ([], ()):
                raise ValueError(f"{key}: the list is empty")
            for value in values if isinstance(values, list | tuple) else [values]:
                if key == "policy" and not isinstance(value, str | os.PathLike):
                    name, rules = named_rules(value)
                    value = f"{name} {len(own) + 1}" if name in own or name in values_named(values) else name
                    own[value] = rules
                fields += fields_of({key: as_file(value, f"strategy-{len(fields)}.toml", folder)})
        try:
            answer, text, code, notes, interrupted = _core.check(fields, listener) if command == "check" else _core.run(
                command, fields, own, describe, str(PROGRAMS / "gridbound"), listener)
        finally:
            listener.clear()
        picture = picture_of(keywords.get("plot") and Path(keywords["plot"]))

    result = Result(json.loads(answer))
    result.text, result.notes, result.plot, result.picture = text, tuple(notes), plot, picture
    if interrupted:
        raise Interrupted(result)
    # The answer stands although a file could not be written or a task failed, so that is a warning.
    for note in notes:
        if code == BAD_INPUT or not note.startswith("stopped"):
            warnings.warn(note, stacklevel=3)
    return result


def values_named(policies: object) -> list[object]:
    return [policy for policy in policies if isinstance(policy, str)] if isinstance(policies, list | tuple) else []


def by_policy(whole: Result, policy: object) -> Any:
    """One policy gives one result, and a list or the default ones give a list. Each has the shared fields too."""
    if isinstance(whole.get("forced"), Result):
        whole["forced"] = Curve(whole["forced"])
    shared = {key: value for key, value in whole.items() if key != "results"}
    rows = Results(Curve(row) if "pieces" in row else row for row in whole.get("results", []))
    for row in rows:
        row.update({key: value for key, value in shared.items() if key not in row})
        row.text, row.notes, row.plot, row.picture = whole.text, whole.notes, whole.plot, whole.picture
    rows.whole = whole
    if policy is None or isinstance(policy, list | tuple):
        return rows
    return rows[0] if rows else whole
