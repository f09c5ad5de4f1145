"""Waiting for the background threads, from a thread or from an event loop.

Code that may have to wait is written once, as a generator that yields each `Wait`. `run` and `run_async` drive it.
"""

import asyncio
import os
import threading
import time
from collections.abc import Callable, Generator
from contextlib import suppress
from typing import NamedTuple, TypeAlias, TypeVar

from ._errors import Stale

T = TypeVar("T")


class ProcessLock:
    """A lock that each process makes for itself, on first use.

    So a child never inherits one that is held, and under gevent it gets the patched kind. What the lock guards must
    make sense after every single statement, because a fork can come between any two.
    """

    def __init__(self) -> None:
        self._locks: dict[int, threading.Lock] = {}

    def __enter__(self) -> None:
        pid = os.getpid()
        (self._locks.get(pid) or self._locks.setdefault(pid, threading.Lock())).acquire()

    def __exit__(self, *_: object) -> None:
        self._locks[os.getpid()].release()


class Signal:
    """An event that a coroutine can wait for too, without a thread."""

    def __init__(self) -> None:
        self._event = threading.Event()
        self._wakers: set[Callable[[], object]] = set()
        self.is_set = self._event.is_set
        self.wait = self._event.wait

    def set(self) -> None:
        self._event.set()
        for wake in self._wakers.copy():
            with suppress(RuntimeError):  # its loop has closed
                wake()

    async def wait_async(self, timeout: float | None) -> None:
        loop, woken = asyncio.get_running_loop(), asyncio.Event()

        def wake() -> None:
            loop.call_soon_threadsafe(woken.set)

        self._wakers.add(wake)
        try:
            if not self.is_set():
                with suppress(asyncio.TimeoutError):
                    await asyncio.wait_for(woken.wait(), timeout)
        finally:
            self._wakers.discard(wake)


class Wait(NamedTuple):
    signal: Signal
    deadline: float
    """By `time.monotonic`."""
    optional: bool = False
    """Whether going on without it can only refuse more tokens."""

    def left(self) -> float:
        return 0 if self.signal.is_set() else max(0, self.deadline - time.monotonic())


Steps: TypeAlias = Generator[Wait, None, T]


def on_event_loop() -> bool:
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        return False
    return True


def run(steps: Steps[T]) -> T:
    while True:
        try:
            wait = next(steps)
        except StopIteration as finished:
            result: T = finished.value
            return result
        if not on_event_loop():
            wait.signal.wait(wait.left())
        elif not wait.optional:
            raise Stale from RuntimeError("verify() does not wait on an event loop; use `await verifier.averify(token)`")


async def run_async(steps: Steps[T]) -> T:
    while True:
        try:
            wait = next(steps)
        except StopIteration as finished:
            result: T = finished.value
            return result
        await wait.signal.wait_async(wait.left())


def spawn(name: str, work: Callable[[], object]) -> threading.Thread:
    pid = os.getpid()

    def work_here() -> None:
        work()
        # Under gevent this is a greenlet, and outlives a fork. In the child `threading` has forgotten it, and fails if it ends.
        while os.getpid() != pid:
            threading.Event().wait(3600)

    thread = threading.Thread(target=work_here, name=f"mintmark-verify {name}", daemon=True)
    thread.start()
    return thread


def join(thread: threading.Thread | None, deadline: float) -> None:
    if thread is not None and thread is not threading.current_thread():
        thread.join(max(0, deadline - time.monotonic()))
