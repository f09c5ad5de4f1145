import random
import threading
import time
from contextlib import suppress

from ._errors import IssuerError
from ._key_watch import KeyWatch
from ._line import Cut, Line
from ._link import Link
from ._waiting import Signal, Wait, join, spawn

_LONGEST_WAIT = 25
# The least time between requests that bring no news, for when the issuer does not hold them.
_PACE = 0.25
_MAX_BACKOFF = 2.0
# How long tokens wait for a catch-up, and for the start of a verifier that nobody started.
CATCH_UP_PATIENCE = 2.0
_START_PATIENCE = 10.0


class Shift:
    """Catches up with the issuer, and then follows it until the next freeze, fork or close.

    Each shift has its own threads and connections, so nothing that was under way before it can count as current.
    """

    def __init__(self, link: Link, *, log_failed_start: bool = True) -> None:
        self._link = link
        self._log_failed_start = log_failed_start
        self._line = Line(link.route, keep_alive=True)
        self.keys = KeyWatch(link)
        self._feed_thread: threading.Thread | None = None
        self._keys_thread: threading.Thread | None = None
        self.caught_up = Wait(Signal(), time.monotonic() + (CATCH_UP_PATIENCE if link.known.complete else _START_PATIENCE))
        self.start_error: IssuerError | None = None
        # Nothing waits for a shift that is settled. It spares each token a look at the clock.
        self.settled = False

    def begin(self) -> None:
        self._feed_thread = spawn("feed", self._work)

    def stop(self) -> None:
        self._line.cut()
        self.keys.stop()
        self.caught_up.signal.set()

    def join(self, deadline: float) -> None:
        join(self._feed_thread, deadline)  # first, because it starts the other
        join(self._keys_thread, deadline)

    def disown(self) -> None:
        self._line.disown()
        self.keys.line.disown()

    def _work(self) -> None:
        with suppress(Cut):
            while True:
                try:
                    if self._link.known.complete:
                        self._catch_up()
                    else:
                        self._start()
                    self._follow()
                except Cut:
                    raise
                except Exception as error:  # noqa: BLE001  # if this thread died, every later logout would be missed
                    self._link.feed_outage.note_fault(error)
                    self.start_error = IssuerError(f"the verifier failed: {error!r}")
                    self._settle()
                    self._back_off(_MAX_BACKOFF)

    def _watch_keys(self) -> None:
        if self._keys_thread is None:
            self._keys_thread = spawn("keys", self.keys.follow)

    def _settle(self) -> None:
        self.settled = True
        self.caught_up.signal.set()

    def _start(self) -> None:
        link, backoff = self._link, _PACE
        while not link.known.complete:
            try:
                link.fetch_keys(self.keys.line)
                link.fetch_backlog(self._line)
            except IssuerError as error:
                self.start_error = error
                if self._log_failed_start or self.settled:
                    link.feed_outage.note(error, started=False)
                self._settle()
                backoff = self._back_off(backoff)
            else:
                link.known.complete = True
        link.feed_outage.note(None)
        self._watch_keys()
        self._settle()

    def _catch_up(self) -> None:
        fresh_keys = self.keys.refresh_if_old()
        self._watch_keys()
        error = self._read_backlog()
        if error and self.caught_up.left():  # the network may have woken a moment after the process
            error = self._read_backlog()
        self._link.feed_outage.note(error)
        if fresh_keys is not None:
            fresh_keys.wait(self.caught_up.left())
        self._settle()

    def _read_backlog(self) -> IssuerError | None:
        try:
            self._link.fetch_backlog(self._line)
        except IssuerError as error:
            return error
        return None

    def _follow(self) -> None:
        link, outage = self._link, self._link.feed_outage
        limit = link.options.max_staleness
        wait = int(min(_LONGEST_WAIT, limit / 2)) if limit else _LONGEST_WAIT  # a quiet feed must not look like a silent one
        backoff = self._back_off(_PACE) if outage.error else _PACE
        while True:
            began, before = time.monotonic(), link.known.cursor
            try:
                page = link.fetch_page(self._line, 0 if outage.error else wait)  # 0, to learn at once that the issuer is back
            except IssuerError as error:
                outage.note(error)
                backoff = self._back_off(backoff)
                continue
            outage.note(None)
            backoff = _PACE
            if page.cursor == before:
                self._line.sleep(_PACE - (time.monotonic() - began))

    def _back_off(self, backoff: float) -> float:
        """Sleeps, and returns the next backoff. The system's randomness leaves a program's seeded generator alone."""
        self._line.sleep(random.SystemRandom().uniform(backoff / 2, backoff))
        return min(2 * backoff, _MAX_BACKOFF)
