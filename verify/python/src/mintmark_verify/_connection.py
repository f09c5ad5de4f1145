"""One HTTP connection to the issuer, which another thread can break.

It is http.client and not urllib, so it follows no redirect and obeys no proxy variable.
"""

import base64
import encodings.idna  # noqa: F401 - a lookup would import it on a thread, and a fork could catch that import's lock held
import http.client
import os
import socket
import ssl
import threading
from contextlib import suppress
from urllib.parse import unquote, urlsplit

from ._options import Options

REQUEST_TIMEOUT = 10.0
MAX_RESPONSE_BYTES = 4 << 20


class Route:
    """The way to the issuer, for one process."""

    def __init__(self, options: Options) -> None:
        self.url = urlsplit(options.base_url)
        self.proxy = options.proxy
        self._context = options.ssl_context

    def context(self) -> ssl.SSLContext:
        """Made late: it reads files, and gevent must have patched `ssl` by then."""
        if self._context is None:
            self._context = ssl.create_default_context()
        return self._context

    def proxy_headers(self) -> dict[str, str]:
        if self.proxy is None or self.proxy.username is None:
            return {}
        secret = f"{unquote(self.proxy.username)}:{unquote(self.proxy.password or '')}"
        return {"Proxy-Authorization": "Basic " + base64.b64encode(secret.encode()).decode()}


class Connection:
    def __init__(self, route: Route) -> None:
        self._route = route
        self._secure = route.url.scheme == "https"
        host, port = route.url.hostname or "", route.url.port or (443 if self._secure else 80)
        if route.proxy is None:
            self._http = http.client.HTTPConnection(host, port, timeout=REQUEST_TIMEOUT)
        else:
            self._http = http.client.HTTPConnection(route.proxy.hostname or "", route.proxy.port or 80, timeout=REQUEST_TIMEOUT)
            if self._secure:
                self._http.set_tunnel(host, port, route.proxy_headers())
        self._http.auto_open = 0  # it would reconnect without TLS
        self._lock = threading.Lock()
        self._broken = False
        self._socket: socket.socket | None = None
        # A second descriptor, closed only under the lock, so that `interrupt` cannot hit a number that has been reused.
        self._handle: socket.socket | None = None

    @property
    def is_open(self) -> bool:
        return self._http.sock is not None

    def get(self, address: str, timeout: float) -> bytes:
        """The timeout is for each read. A deadline takes `interrupt`."""
        headers = {"Host": self._route.url.netloc, "Accept": "application/json", "User-Agent": "mintmark-verify"}
        if self._route.proxy is not None and not self._secure:
            headers |= self._route.proxy_headers()
        else:
            address = urlsplit(address)._replace(scheme="", netloc="").geturl()
        if not self.is_open:
            self._connect()
        self._http.sock.settimeout(timeout)
        self._http.request("GET", address, headers=headers)
        with self._http.getresponse() as response:
            if response.status != http.client.OK:
                hint = "; redirects are not followed, so set base_url to the final address" * (300 <= response.status < 400)
                raise ValueError(f"it answered {response.status}{hint}")
            if (response.length or 0) > MAX_RESPONSE_BYTES or len(
                body := response.read(MAX_RESPONSE_BYTES + 1)
            ) > MAX_RESPONSE_BYTES:
                raise ValueError("its answer is over 4 MiB")
            return body

    def _connect(self) -> None:
        self._http.connect()
        self._socket = plain = self._http.sock
        with self._lock:
            if self._broken:
                raise ConnectionAbortedError
            self._handle = plain.dup()
        if self._secure:
            tls = self._route.context().wrap_socket(
                plain, server_hostname=self._route.url.hostname, do_handshake_on_connect=False
            )
            self._socket = self._http.sock = tls
            tls.do_handshake()

    def interrupt(self) -> None:
        """Makes `get` fail, from any thread."""
        with self._lock:
            self._broken = True
            if self._handle is not None:
                with suppress(OSError):
                    self._handle.shutdown(socket.SHUT_RDWR)

    def close(self) -> None:
        """Only while no `get` is under way."""
        self._http.close()
        with self._lock:
            if self._handle is not None:
                self._handle.close()
            self._socket = self._handle = None

    def disown(self) -> None:
        """In a child process, lets go of the parent's connection without a lock, and without a word to the peer.

        The descriptors are pointed at a dead socket and not closed. Their objects still own those numbers, and under gevent
        the greenlet that reads them lives on in the child.
        """
        self._broken = True
        with socket.socket() as dead:
            for inherited in (self._socket, self._handle):
                if inherited is not None and inherited.fileno() not in (-1, dead.fileno()):
                    os.dup2(dead.fileno(), inherited.fileno(), inheritable=False)
