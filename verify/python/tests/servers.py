"""Real servers on threads, and a client that sends exactly the headers it is given."""

import http.client
import json
import socket
import threading
from contextlib import closing, contextmanager
from typing import NamedTuple

from standin import PATIENCE


class Reply(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def verdict(self):
        return f"{self.status} {self.headers.get('WWW-Authenticate', '')}".strip()

    def json(self):
        return json.loads(self.body)


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


def send(port, target, headers=(), method="GET"):
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=PATIENCE)) as connection:
        connection.putrequest(method, target, skip_host=True)
        for name, value in [("Host", "other.test"), *(headers.items() if isinstance(headers, dict) else headers)]:
            connection.putheader(name, value)
        connection.endheaders()
        response = connection.getresponse()
        return Reply(response.status, response.headers, response.read())


@contextmanager
def asgi_server(app, sock=None, lifespan="off"):
    import uvicorn

    with sock or socket.create_server(("127.0.0.1", 0)) as sock:
        sock.listen()
        server = uvicorn.Server(uvicorn.Config(app, log_config=None, lifespan=lifespan))
        thread = threading.Thread(target=server.run, args=([sock],), daemon=True)
        thread.start()
        try:
            yield sock.getsockname()[1]
        finally:
            server.should_exit = True
            thread.join()


@contextmanager
def wsgi_server(app):
    from werkzeug.serving import make_server

    server = make_server("127.0.0.1", 0, app, threaded=True)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    try:
        yield server.port
    finally:
        server.shutdown()
