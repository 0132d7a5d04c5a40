"""Ends the calls of daemon threads before the interpreter exits, since a search must not outlive it."""

import atexit
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

PATIENCE_SECONDS = 5  # a policy in Python may never return

changed = threading.Condition()
calls: set[object] = set()
exiting = threading.Event()


def leave_if_exiting() -> None:
    """SystemExit ends a thread silently. Other exit handlers, on the main thread, may still make calls."""
    if exiting.is_set() and threading.current_thread() is not threading.main_thread():
        raise SystemExit


@contextmanager
def tracked() -> Iterator[None]:
    call = object()
    with changed:
        leave_if_exiting()
        calls.add(call)
    try:
        yield
    finally:
        with changed:
            calls.discard(call)
            changed.notify_all()


@atexit.register
def end_calls() -> None:
    exiting.set()
    with changed:
        changed.wait_for(lambda: not calls, PATIENCE_SECONDS)


os.register_at_fork(after_in_child=calls.clear)
