import json
import secrets
import threading
import time
from collections.abc import Mapping

from jwt import PyJWS
from jwt.utils import base64url_decode

from .._json import JSON, Object, integer, parse_object, text
from .._verifier import Verifier
from ._key import new_key
from ._server import Server

AUDIENCE = "https://api.test"
"""The `aud` of tokens, unless the issuer or the token is given another."""

_REVOKE_PATIENCE = 60


class Issuer:
    """Serves discovery, a JWKS and the revocation feed on loopback, from when it is made until it is closed."""

    def __init__(self, *, audience: str = AUDIENCE) -> None:
        self.audience = audience
        self._private, jwk = new_key()
        self._key_id = secrets.token_urlsafe(16)
        self._keys: list[JSON] = [jwk | {"kid": self._key_id, "alg": "ES256", "use": "sig"}]
        self._news = threading.Condition()
        self._entries: list[JSON] = []
        self._closed = False
        self._server = Server(self._answer)
        self.url = f"http://127.0.0.1:{self._server.port}"
        self._server.start()

    def token(self, claims: Mapping[str, object] | None = None, /, **named: object) -> str:
        """Signs claims. Those left out get what a USER's token would have, good for an hour, and None removes one.

        A `sub` that starts with "client:" gets no session and no role. An `act` needs only its `client_id`.
        """
        given, now = {**(claims or {}), **named}, int(time.time())
        usual: dict[str, object] = {"iss": self.url, "aud": [self.audience], "token_use": "access", "client_id": "app"}
        usual |= {"sub": secrets.token_urlsafe(16), "jti": secrets.token_urlsafe(16), "iat": now, "exp": now + 3600}
        usual |= {"scope": "", "email_verified": False}
        if not str(given.get("sub")).startswith("client:"):
            usual |= {"sid": secrets.token_urlsafe(16), "auth_time": now, "role": "USER"}
        if isinstance(actor := given.get("act"), Mapping):
            usual["client_id"], given["act"] = actor.get("client_id"), _with_subjects(actor)
        return self.sign(json.dumps({name: value for name, value in (usual | given).items() if value is not None}).encode())

    def sign(self, payload: bytes) -> str:
        """Signs a payload exactly as it is, for what `token` cannot express."""
        return PyJWS().encode(payload, self._private, "ES256", {"typ": "at+jwt", "kid": self._key_id})

    def revoke(self, token: str, *verifiers: Verifier) -> None:
        """Ends a token's session. A token that has none, or has an `act`, is revoked alone.

        It returns once the given verifiers, which would otherwise learn of it a moment later, refuse the token.
        """
        claims = parse_object(base64url_decode(token.partition(".")[2].partition(".")[0]))
        kind = "sid" if claims.get("sid") and claims.get("act") is None else "jti"
        name = text(claims, kind)
        if not name:
            raise ValueError("a token with neither sid nor jti cannot be revoked")
        cursor = self._publish({kind: name, "until": integer(claims, "exp")})
        deadline = time.monotonic() + _REVOKE_PATIENCE
        for verifier in verifiers:
            if verifier._options.issuer != self.url:
                raise ValueError("a verifier follows another issuer")
            # One that has not begun reads the whole feed before its first answer.
            while (follower := verifier._lifecycle.follower()).shift and int(follower.known.cursor or 0) < cursor:
                if follower.closed or self._closed or time.monotonic() > deadline:
                    raise RuntimeError("a verifier does not follow this issuer; has either been closed?")
                time.sleep(0.001)

    def close(self) -> None:
        """Stops the server. Its verifiers then behave as in an outage."""
        with self._news:
            self._closed = True
            self._news.notify_all()
        self._server.close()

    def __enter__(self) -> "Issuer":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _publish(self, *entries: Object) -> int:
        with self._news:
            self._entries += entries
            self._news.notify_all()
            return len(self._entries)

    def _answer(self, path: str, query: dict[str, str]) -> tuple[int, Object]:
        keys, feed = "/.well-known/jwks.json", "/oauth/revocations"
        if path == "/.well-known/openid-configuration":
            return 200, {"issuer": self.url, "jwks_uri": self.url + keys, "revocation_feed_endpoint": self.url + feed}
        if path == keys:
            return 200, {"keys": self._keys}
        if path == feed:
            return 200, self._page(query.get("cursor", ""), query.get("wait", ""))
        return 404, {"error": "not_found"}

    def _page(self, cursor: str, wait: str) -> Object:
        """A cursor is the number of entries that the follower has."""
        with self._news:
            after = 0
            if cursor.isdecimal() and int(cursor) <= len(self._entries):
                after = int(cursor)
                self._news.wait_for(lambda: self._closed or len(self._entries) > after, int(wait) if wait.isdecimal() else 0)
            return {"cursor": str(len(self._entries)), "more": False, "revoked": self._entries[after:]}


def _with_subjects(actor: Mapping[str, object]) -> dict[str, object]:
    earlier = actor.get("act")
    chain = {"act": _with_subjects(earlier)} if isinstance(earlier, Mapping) else {}
    return {"sub": f"client:{actor.get('client_id')}", **actor, **chain}
