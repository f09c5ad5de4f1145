import http.client
import ssl
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

from ._connection import REQUEST_TIMEOUT, Connection, Route
from ._errors import IssuerError
from ._json import Object, parse_object
from ._waiting import spawn

T = TypeVar("T")

# An interrupted request ends at once, unless it is in a name lookup or a connect. Those are left to time out.
_JOIN_PATIENCE = 0.25


class Cut(Exception):
    """The line has been cut, so nothing that came over it counts any more."""


@dataclass
class _Call:
    connection: Connection
    over: threading.Event = field(default_factory=threading.Event)
    outcome: bytes | Exception | None = None


class Line:
    """Requests to the issuer, one at a time, each with a deadline. Any thread can cut it, for good.

    Each request has a thread of its own, because nothing else bounds a name lookup or an answer that comes in drips.
    """

    def __init__(self, route: Route, *, keep_alive: bool) -> None:
        self._route = route
        self._keep_alive = keep_alive
        self._lock = threading.Lock()
        self._cut = threading.Event()
        self.is_cut = False
        self._idle: Connection | None = None
        self._call: _Call | None = None

    def get(self, address: str, read: Callable[[Object], T], wait: float = 0) -> T:
        """Reads a JSON document, which the issuer may hold back for `wait`. Raises IssuerError or Cut."""
        reused = self._idle is not None
        try:
            try:
                body = self._exchange(address, wait + REQUEST_TIMEOUT)
            except (ConnectionError, ssl.SSLEOFError):
                if not reused:
                    raise
                body = self._exchange(address, wait + REQUEST_TIMEOUT)  # a server may close a kept connection at any time
            return read(parse_object(body))
        except (OSError, ValueError, RuntimeError, http.client.HTTPException) as error:  # RuntimeError: out of threads
            raise IssuerError(f"GET {address.partition('?')[0]}: {str(error) or type(error).__name__}") from error

    def _exchange(self, address: str, timeout: float) -> bytes:
        with self._lock:
            if self.is_cut:
                raise Cut
            call = self._call = _Call(self._idle or Connection(self._route))
            self._idle = None
        thread = spawn("request", lambda: self._perform(call, address, timeout))
        call.over.wait(timeout)
        if self.is_cut and not self._cut.is_set():  # a greenlet that outlived a fork
            raise Cut
        with self._lock:
            self._call, outcome = None, call.outcome
            if isinstance(outcome, bytes) and call.connection.is_open and not self.is_cut:
                self._idle = call.connection
            elif outcome is None:
                call.connection.interrupt()
            else:
                call.connection.close()
        thread.join(_JOIN_PATIENCE)
        if self.is_cut:
            raise Cut
        if isinstance(outcome, bytes):
            return outcome
        raise outcome or TimeoutError(f"no answer in {timeout:g} s")

    def _perform(self, call: _Call, address: str, timeout: float) -> None:
        outcome: bytes | Exception
        try:
            outcome = call.connection.get(address, timeout)
        except Exception as error:  # noqa: BLE001 - raised again on the thread that asked
            outcome = error
        with self._lock:
            if self._call is not call or self.is_cut or not self._keep_alive:
                call.connection.close()
            call.outcome = outcome
        call.over.set()

    def sleep(self, seconds: float) -> None:
        if self._cut.wait(max(0, seconds)) or self.is_cut:
            raise Cut

    def cut(self) -> None:
        with self._lock:
            self._cut.set()
            self.is_cut = True
            if self._idle is not None:
                self._idle.close()
            if self._call is not None:
                self._call.connection.interrupt()
                self._call.over.set()

    def disown(self) -> None:
        """`cut` for a child process, where any lock may be held for ever."""
        self.is_cut = True
        for connection in (self._idle, self._call.connection if self._call else None):
            if connection is not None:
                connection.disown()
