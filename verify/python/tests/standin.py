"""The test issuer, with the faults and changes that a real one goes through."""

import json
import secrets
import threading
import time

from cryptography.hazmat.primitives.asymmetric import ec, rsa
from jwt.algorithms import get_default_algorithms
from jwt.utils import base64url_encode

from mintmark_verify import TokenError
from mintmark_verify.testing import Issuer

KEYS, FEED = "/.well-known/jwks.json", "/oauth/revocations"
# Only a test that fails waits this long.
PATIENCE = 60


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.005)
    return result


def verdict(verifier, token):
    try:
        verifier.verify(token)
    except TokenError as error:
        return error.code
    return "good"


def verifier_threads():
    return [thread.name for thread in threading.enumerate() if thread.name.startswith("mintmark-verify")]


def compact(header, payload, private, algorithm):
    """Signs anything, as a JWT library would not."""
    parts = (part if isinstance(part, bytes) else json.dumps(part).encode() for part in (header, payload))
    message = b".".join(map(base64url_encode, parts))
    return (message + b"." + base64url_encode(get_default_algorithms()[algorithm].sign(message, private))).decode()


class StandIn(Issuer):
    def __init__(self):
        self.requests = []
        self.down = False
        self.page_size = 5000
        # While true, a long poll hears no news, as over a connection that has died.
        self.deaf_polls = False
        # From a path to a function that may hold the request, and may return another answer.
        self.hooks = {}
        self.released = threading.Event()
        self._algorithm = "ES256"
        super().__init__()

    def asked(self, path, wait=None):
        return [query for asked, query in self.requests if asked == path and wait in (None, query.get("wait"))]

    def set_down(self, down):
        with self._news:
            self.down = down
            self._news.notify_all()

    def hold(self, _query=None):
        self.released.wait(PATIENCE)

    def rotate(self, *, algorithm="ES256", key_id=None, keep_old=True):
        private = ec.generate_private_key(ec.SECP256R1()) if algorithm == "ES256" else rsa.generate_private_key(65537, 2048)
        self._private, self._algorithm, self._key_id = private, algorithm, key_id or secrets.token_hex(8)
        jwk = get_default_algorithms()[algorithm].to_jwk(private.public_key(), as_dict=True)
        self._keys = [*(self._keys if keep_old else []), jwk | {"kid": self._key_id, "alg": algorithm, "use": "sig"}]

    def sign(self, payload, **header):
        return compact({"alg": self._algorithm, "kid": self._key_id} | header, payload, self._private, self._algorithm)

    def close(self):
        self.released.set()
        super().close()

    def _answer(self, path, query):
        self.requests.append((path, query))
        answer = self.hooks.get(path, lambda _: None)(query) or (not self.down and super()._answer(path, query))
        return (503, {}) if self.down or not answer else answer

    def _page(self, cursor, wait):
        after = int(cursor) if cursor.isdecimal() and int(cursor) <= len(self._entries) else 0
        with self._news:
            self._news.wait_for(lambda: self._closed or self.down or (self._entries[after:] and not self.deaf_polls), int(wait))
            entries = self._entries[after : after + self.page_size]
            return {"cursor": str(after + len(entries)), "more": after + len(entries) < len(self._entries), "revoked": entries}
