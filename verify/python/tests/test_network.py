import datetime
import ipaddress
import select
import socket
import ssl
import threading
import time
from contextlib import contextmanager, suppress

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from mintmark_verify import IssuerError, _line
from standin import eventually, verdict


@contextmanager
def serving(listener, handle):
    """Gives each connection to `handle`, on a thread. Yields the address."""

    def serve(connection):
        with connection, suppress(OSError):
            handle(connection)

    def accept():
        with suppress(OSError):
            while True:
                threading.Thread(target=serve, args=(listener.accept()[0],), daemon=True).start()

    listener.listen()
    threading.Thread(target=accept, daemon=True).start()
    yield f"127.0.0.1:{listener.getsockname()[1]}"
    with suppress(OSError):
        listener.shutdown(socket.SHUT_RDWR)


def read_head(connection):
    head = b""
    while not head.endswith(b"\r\n\r\n") and (byte := connection.recv(1)):
        head += byte
    return head


def relay(client, issuer, first=b""):
    with socket.create_connection(("127.0.0.1", issuer._server.port)) as upstream:
        upstream.sendall(first)
        while data := (source := select.select([client, upstream], [], [])[0][0]).recv(65536):
            (upstream if source is client else client).sendall(data)


@pytest.fixture
def tls(tmp_path):
    """The contexts of a server for 127.0.0.1, and of a client that trusts it."""
    key, name = ec.generate_private_key(ec.SECP256R1()), x509.Name.from_rfc4514_string("CN=test")
    now, day = datetime.datetime.now(datetime.timezone.utc), datetime.timedelta(1)
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now - day, now + day)
    builder = builder.add_extension(x509.SubjectAlternativeName([x509.IPAddress(ipaddress.ip_address("127.0.0.1"))]), False)
    pem = builder.sign(key, hashes.SHA256()).public_bytes(serialization.Encoding.PEM)
    private = key.private_bytes(serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    (tmp_path / "both.pem").write_bytes(pem + private)
    server = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    server.load_cert_chain(tmp_path / "both.pem")
    server.num_tickets = 0
    return server, ssl.create_default_context(cadata=pem.decode())


def test_tls_checks_the_certificate_and_the_name(issuer, make, listener, tls):
    server, client = tls
    with serving(listener, lambda connection: relay(server.wrap_socket(connection, server_side=True), issuer)) as address:
        with pytest.raises(IssuerError, match="CERTIFICATE_VERIFY_FAILED"):
            make(base_url=f"https://{address}").start()
        with pytest.raises(IssuerError, match="Hostname mismatch"):
            make(base_url=f"https://{address.replace('127.0.0.1', 'localhost')}", ssl_context=client).start()
        verifier, token = make(base_url=f"https://{address}", ssl_context=client).start(), issuer.token()
        issuer.revoke(token, verifier)
        assert verdict(verifier, token) == "revoked"


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_a_proxy_is_used_when_it_is_named(issuer, make, listener, tls, scheme):
    heads, target = [], issuer.url.removeprefix("http://")

    def proxy(connection):
        heads.append(head := read_head(connection))
        if head.startswith(b"CONNECT"):
            connection.sendall(b"HTTP/1.1 200 OK\r\n\r\n")
            connection, head = tls[0].wrap_socket(connection, server_side=True), b""
        relay(connection, issuer, head)

    with serving(listener, proxy) as address:
        verifier = make(base_url=f"{scheme}://{target}", proxy=f"http://ada:p%40ss@{address}", ssl_context=tls[1]).start()
        assert verdict(verifier, issuer.token()) == "good"
    assert heads[0].decode().startswith(f"CONNECT {target} " if scheme == "https" else f"GET {issuer.url}/")
    assert b"Proxy-Authorization: Basic YWRhOnBAc3M=" in heads[0]


def test_proxy_variables_are_not_read(issuer, make, listener, monkeypatch):
    for name in ("http_proxy", "HTTP_PROXY"):
        monkeypatch.setenv(name, f"http://127.0.0.1:{listener.getsockname()[1]}")
    monkeypatch.setenv("no_proxy", "")
    assert verdict(make().start(), issuer.token()) == "good"


def test_a_redirect_is_not_followed(issuer, make, listener):
    def redirect(connection):
        read_head(connection)
        connection.sendall(f"HTTP/1.1 302 Found\r\nLocation: {issuer.url}/.well-known/openid-configuration\r\n\r\n".encode())

    with serving(listener, redirect) as address, pytest.raises(IssuerError, match="302; redirects are not followed"):
        make(base_url=f"http://{address}").start()
    assert issuer.requests == []


@pytest.mark.parametrize(
    ("head", "piece", "timeout", "want"),
    [
        (b"HTTP/1.1 200 OK\r\nSlow: ", b"x", 0.2, "no answer in 0.2 s"),
        (b"HTTP/1.1 200 OK\r\n\r\n", b" ", 0.2, "no answer in 0.2 s"),
        (b"HTTP/1.1 200 OK\r\n\r\n", b" " * (1 << 20), 60, "over 4 MiB"),
    ],
    ids=["dripping head", "dripping body", "endless body"],
)
def test_an_answer_without_end(make, listener, monkeypatch, head, piece, timeout, want):
    monkeypatch.setattr(_line, "REQUEST_TIMEOUT", timeout)
    get = _line.Connection.get
    monkeypatch.setattr(_line.Connection, "get", lambda connection, address, _: get(connection, address, 60))

    def drip(connection):
        read_head(connection)
        connection.sendall(head)
        while True:
            connection.sendall(piece)
            time.sleep(0.01)

    with serving(listener, drip) as address, pytest.raises(IssuerError, match=want):
        make(base_url=f"http://{address}").start()


def test_the_feed_keeps_its_connection_and_replaces_one_that_is_dropped(issuer, make, listener, caplog):
    connections = []
    with serving(listener, lambda connection: connections.append(connection) or relay(connection, issuer)) as address:
        verifier = make(base_url=f"http://{address}").start()
        for _ in range(5):
            issuer.revoke(issuer.token(), verifier)
        assert len(connections) == 3  # discovery, keys and the feed
        connections[-1].shutdown(socket.SHUT_RDWR)
        eventually(lambda: len(connections) == 4)
        issuer.revoke(issuer.token(), verifier)
        assert caplog.messages == []
