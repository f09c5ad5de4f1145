import math
import threading
import time
from contextlib import suppress

from ._errors import IssuerError
from ._line import Cut, Line
from ._link import Link
from ._waiting import Signal, Wait

KEYS_INTERVAL = 60.0
# Keeps tokens with made-up key ids from becoming requests to the issuer.
_REFETCH_INTERVAL = 5.0
# How long a token waits for a refetch.
REFETCH_PATIENCE = 2.0


class KeyWatch:
    """Fetches the keys every minute, and when asked. It is the only fetcher, so an older answer never replaces a newer one."""

    def __init__(self, link: Link) -> None:
        self._link = link
        self.line = Line(link.route, keep_alive=False)
        self._lock = threading.Lock()
        self._asked = threading.Event()
        self._queued: Signal | None = None
        self._latest: Signal | None = None
        self._tries = 1

    def _age(self) -> float:
        return abs(time.time() - self._link.known.keys_fetched_at)

    def _ask(self, tries: int) -> Signal:
        self._queued = self._latest = signal = self._queued or Signal()
        self._tries = tries
        self._asked.set()
        return signal

    def refresh_if_old(self) -> Signal | None:
        with self._lock:
            return self._ask(tries=2) if self._age() > KEYS_INTERVAL and not self.line.is_cut else None

    def refetch(self) -> Wait | None:
        """The latest fetch for an unknown key, which is a new one if it is time."""
        known, now = self._link.known, self._link.options.now()
        with self._lock:
            if abs(now - known.keys_asked_at) >= _REFETCH_INTERVAL and self._queued is None:
                known.keys_asked_at = now
                known.keys_fetched_at = -math.inf  # if a freeze cuts this fetch short, the catch-up makes up for it
                self._ask(tries=1)
            if self._latest is None or self.line.is_cut:
                return None
            return Wait(self._latest, time.monotonic() + REFETCH_PATIENCE, optional=True)

    def follow(self) -> None:
        pause = KEYS_INTERVAL - self._age()
        with suppress(Cut):
            while True:
                self._asked.wait(pause if pause > 0 else KEYS_INTERVAL)  # keys that are old already have been asked for
                with self._lock:
                    self._asked.clear()
                    signal, tries = self._queued or Signal(), self._tries
                    self._queued, self._tries = None, 1
                try:
                    self._link.keys_outage.note(self._fetch(tries))
                except Cut:
                    raise
                except Exception as error:  # noqa: BLE001  # if this thread died, no new key would be learnt
                    self._link.keys_outage.note_fault(error)
                finally:
                    signal.set()
                pause = KEYS_INTERVAL

    def _fetch(self, tries: int) -> IssuerError | None:
        try:
            self._link.fetch_keys(self.line)
        except IssuerError as error:
            return self._fetch(tries - 1) if tries > 1 else error
        return None

    def stop(self) -> None:
        self.line.cut()
        with self._lock:
            self._asked.set()
            if self._latest is not None:
                self._latest.set()
