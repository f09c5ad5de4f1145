import os
import sys
import weakref

from ._errors import IssuerError
from ._follower import Follower
from ._knowledge import Knowledge
from ._options import Options
from ._waiting import ProcessLock, Signal


class Lifecycle:
    """Has the follower of the present process, through starts, closes and forks."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._lock = ProcessLock()
        self._follower = Follower(options, Knowledge())
        _LIVING.add(self)

    def follower(self) -> Follower:
        """It checks the pid because some servers, such as uWSGI, fork without running Python's hooks."""
        if self._follower.pid != os.getpid():
            with self._lock:
                self._inherit()
        return self._follower

    def _inherit(self) -> None:
        parents = self._follower
        if parents.pid != os.getpid():
            own = Follower(self._options, parents.known)
            own.closed = parents.closed
            parents.disown()
            self._follower = own

    def after_fork(self) -> None:
        parents = self._follower
        following = not parents.closed and (parents.shift is not None or parents.known.complete)
        self._inherit()
        # A worker that is idle must follow too, or an outage would find it with what its parent knew long ago. But gevent
        # and eventlet may be about to patch threads and sockets, so with them it begins at the first token.
        if following and not {"gevent", "eventlet"} & sys.modules.keys():
            self._follower.begin_soon()

    def open(self) -> "Start":
        with self._lock:
            self._inherit()
            if self._follower.closed:
                self._follower = Follower(self._options, Knowledge())
            return Start(self, self._follower)

    def reset(self, failed: Follower) -> None:
        """Leaves nothing running, and the verifier as if it had never been started."""
        with self._lock:
            if self._follower is failed and not failed.closed:
                self._follower = Follower(self._options, Knowledge())
        failed.stop()


class Start:
    """One call of `start`: wait for `pending` until it is None, and then `finish`."""

    def __init__(self, lifecycle: Lifecycle, follower: Follower) -> None:
        self._lifecycle = lifecycle
        self.follower = follower
        self._shift = follower.start()

    def pending(self) -> Signal | None:
        if self._shift is None or self._shift.settled or self.follower.closed:
            return None
        self._shift = self.follower.shift  # a freeze may have replaced it
        return self._shift.caught_up.signal if self._shift else None

    def finish(self) -> IssuerError | None:
        if self.follower.known.complete:
            return None
        self.abandon()
        return (self._shift and self._shift.start_error) or IssuerError("the verifier was closed while it started")

    def abandon(self) -> None:
        self._lifecycle.reset(self.follower)


_LIVING: weakref.WeakSet[Lifecycle] = weakref.WeakSet()


def _after_fork() -> None:
    for lifecycle in list(_LIVING):
        lifecycle.after_fork()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_after_fork)
