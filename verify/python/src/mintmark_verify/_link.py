import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from urllib.parse import urlencode

from ._connection import Route
from ._errors import IssuerError
from ._knowledge import Endpoints, Knowledge, Page, read_keys
from ._line import Cut, Line
from ._options import Options
from ._waiting import ProcessLock


class Outage:
    """Logs when something starts to fail and when it recovers, rather than every attempt."""

    def __init__(self, what: str, logger: logging.Logger) -> None:
        self._what, self._logger = what, logger
        self.error: IssuerError | None = None

    def note(self, error: IssuerError | None, *, started: bool = True) -> None:
        with suppress(Exception):  # a filter that expects a request may fail on this thread, which must go on
            if error and not self.error and started:
                self._logger.warning("cannot fetch the issuer's %s, and goes on with those it has: %s", self._what, error)
            elif error and not self.error:
                self._logger.warning("cannot start, and refuses every token until it can: %s", error)
            elif self.error and not error:
                self._logger.info("has caught up with the issuer's %s", self._what)
        self.error = error

    def note_fault(self, fault: Exception) -> None:
        with suppress(Exception):
            self._logger.error("failed while following the issuer, and tries again", exc_info=fault)


class Link:
    """Brings the issuer's documents into the knowledge, for one process."""

    def __init__(self, options: Options, known: Knowledge, look_for_freeze: Callable[[], None]) -> None:
        self.options, self.known = options, known
        self.route = Route(options)
        self.feed_outage, self.keys_outage = Outage("revocations", options.logger), Outage("keys", options.logger)
        self._look_for_freeze = look_for_freeze
        self._lock = ProcessLock()

    @contextmanager
    def _storing(self, line: Line) -> Iterator[None]:
        """The thread with an answer from before a freeze may be the first to wake. Noticing the freeze cuts its line."""
        self._look_for_freeze()
        with self._lock:
            if line.is_cut:
                raise Cut
            yield

    def _endpoints(self, line: Line) -> Endpoints:
        if self.known.endpoints is None:
            address = self.options.base_url + "/.well-known/openid-configuration"
            self.known.endpoints = line.get(address, partial(Endpoints.read, self.options))
        return self.known.endpoints

    def fetch_keys(self, line: Line) -> None:
        keys = line.get(self._endpoints(line).keys, partial(read_keys, self.known.keys))
        now = time.time()
        with self._storing(line):
            self.known.keys = keys
            self.known.keys_fetched_at = now

    def fetch_page(self, line: Line, wait: int) -> Page:
        query = urlencode({"cursor": self.known.cursor, "wait": wait})
        page = line.get(f"{self._endpoints(line).feed}?{query}", Page.read, wait)
        now = self.options.now()  # before the look for a freeze, so that a later freeze cannot make the page seem newer
        with self._storing(line):
            self.known.apply(page, now)
        return page

    def fetch_backlog(self, line: Line) -> None:
        before = self.known.cursor
        while (page := self.fetch_page(line, 0)).more:
            if page.cursor == before:
                raise IssuerError("the revocation feed says that there is more, but its cursor does not move")
            before = page.cursor
