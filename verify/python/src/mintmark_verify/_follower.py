import math
import os
import threading
import time
from contextlib import suppress

from ._errors import Stale
from ._knowledge import Knowledge
from ._link import Link
from ._options import Options
from ._shift import Shift
from ._waiting import ProcessLock, Steps, Wait, join, spawn

_BEAT = 0.25
# A longer gap between beats, either way, means that the process did not run.
FREEZE = 0.75
_MAX_CATCH_UPS = 3
_CLOSE_PATIENCE = 1.0


class Follower:
    """Keeps one process up with the issuer. It runs nothing until it is first asked.

    A process that has not begun, or was just forked, has no last beat. So it catches up just as one that was frozen.
    """

    def __init__(self, options: Options, known: Knowledge) -> None:
        self.pid = os.getpid()
        self.known = known
        self.closed = False
        self.shift: Shift | None = None
        self._link = Link(options, known, self.look_for_freeze)
        self._lock = ProcessLock()
        self._beat_at = -math.inf  # by the wall clock, which unlike the monotonic one goes on while a machine sleeps
        self._heart: tuple[threading.Thread, threading.Event] | None = None

    def behind(self) -> Wait | None:
        """What a token has to wait for. Raises Stale when there is nothing to judge it by."""
        if not -FREEZE <= time.time() - self._beat_at <= FREEZE:
            self.look_for_freeze()
        shift = self.shift
        if self.closed or shift is None:
            raise Stale from RuntimeError("the verifier has been closed")
        if not shift.settled and shift.caught_up.left():
            return shift.caught_up
        if shift is not self.shift or self.closed:  # it was stopped just now, and did not finish
            return self.behind()
        if not self.known.complete:
            raise Stale from shift.start_error
        return None

    def catch_up(self) -> Steps[None]:
        """Another freeze during the wait starts another catch-up, and the token needs that one too."""
        awaited = set()
        while wait := self.behind():
            awaited.add(wait.signal)
            if len(awaited) > _MAX_CATCH_UPS:
                raise Stale from RuntimeError("the process keeps stalling before it has caught up with the issuer")
            yield wait

    def look_for_freeze(self) -> None:
        with self._lock:
            now = time.time()
            if abs(now - self._beat_at) > FREEZE:
                self._replace_shift(Shift(self._link))
            self._beat_at = now  # after the shift, so that whoever sees this beat sees that shift

    def start(self) -> Shift | None:
        """The shift whose first try is the start, or None if this process follows the issuer already."""
        with self._lock:
            if self.closed or (self.known.complete and self.shift is not None):
                return None
            if self.shift is None or self.shift.settled:
                self._replace_shift(Shift(self._link, log_failed_start=False))
                self._beat_at = time.time()
            return self.shift

    def _replace_shift(self, shift: Shift) -> None:
        if self.closed:
            return
        self._ensure_heart()
        shift.begin()
        before, self.shift = self.shift, shift
        if before is not None:
            before.stop()

    def begin_soon(self) -> None:
        """Begins at the next beat, by when a child that only runs another program, or closes its files, has done so."""
        with self._lock:
            self._ensure_heart()

    def _ensure_heart(self) -> None:
        if self._heart is None:
            stopped = threading.Event()
            self._heart = spawn("heartbeat", lambda: self._keep_beating(stopped)), stopped

    def _keep_beating(self, stopped: threading.Event) -> None:
        while not stopped.wait(_BEAT) and not self.closed:
            with suppress(RuntimeError):  # out of threads. The beat stays old, so the next one tries again
                self.look_for_freeze()

    def stop(self) -> None:
        with self._lock:
            self.closed = True
            if self._heart is not None:
                self._heart[1].set()
            if self.shift is not None:
                self.shift.stop()

    def join(self) -> None:
        deadline = time.monotonic() + _CLOSE_PATIENCE
        if self.shift is not None:
            self.shift.join(deadline)
        if self._heart is not None:
            join(self._heart[0], deadline)

    def disown(self) -> None:
        """In a child process, gives up the parent's work. It takes no lock."""
        self.closed = True
        if self.shift is not None:
            self.shift.disown()
