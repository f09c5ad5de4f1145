import json
import socket
import threading
from collections.abc import Callable
from contextlib import suppress
from http.server import BaseHTTPRequestHandler
from socketserver import TCPServer
from urllib.parse import parse_qsl, urlsplit

from .._json import Object

Answerer = Callable[[str, dict[str, str]], tuple[int, Object]]


class Server(TCPServer):
    """Serves JSON on loopback. Unlike the standard servers, it closes at once, and ends its open connections."""

    request_queue_size = 128

    def __init__(self, answer: Answerer) -> None:
        super().__init__(("127.0.0.1", 0), _Handler)
        self.answer = answer
        self._closed = False
        self._served: dict[socket.socket, threading.Thread] = {}
        self._listener = threading.Thread(target=self._listen, name="mintmark test issuer", daemon=True)

    @property
    def port(self) -> int:
        return self.server_address[1]

    def start(self) -> None:
        self._listener.start()

    def _listen(self) -> None:
        while not self._closed:
            with suppress(OSError):
                connection, address = self.get_request()
                thread = threading.Thread(target=self._serve, args=(connection, address), name=self._listener.name, daemon=True)
                self._served[connection] = thread
                thread.start()

    def _serve(self, connection: socket.socket, address: tuple[str, int]) -> None:
        with connection, suppress(OSError):  # the client has gone
            self.finish_request(connection, address)
        del self._served[connection]

    def close(self) -> None:
        if self._closed:
            return
        self._closed = True
        with suppress(OSError):
            socket.create_connection(("127.0.0.1", self.port)).close()  # wakes the listener
        self._listener.join()
        self.server_close()
        for connection, thread in self._served.copy().items():
            with suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)
            thread.join()


class _Handler(BaseHTTPRequestHandler):
    server: Server
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self) -> None:
        url = urlsplit(self.path)
        status, document = self.server.answer(url.path, dict(parse_qsl(url.query)))
        body = json.dumps(document).encode()
        self.send_response_only(status)
        self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)
