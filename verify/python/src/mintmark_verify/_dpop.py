"""Accepting each DPoP proof once, while it is fresh (RFC 9449 §9 and §11.1). Times are Unix microseconds, as in a nonce."""

import hashlib
import hmac
import math
from collections.abc import Callable
from dataclasses import dataclass, field

from jwt.utils import base64url_decode

from ._jws import encode
from ._proof import BadProof, Proof
from ._waiting import ProcessLock

_SECOND = 1_000_000
# How far the iat of a proof without a nonce may be from now, either way.
_WINDOW = 60 * _SECOND
_NONCE_LIFE = 300 * _SECOND
# Bounds the memory at about 20 MiB.
GENERATION_SIZE = 100_000


class NeedsNonce(BadProof):
    """The proof is good but for its time. With a nonce, a client whose clock is wrong gets through."""

    def __init__(self) -> None:
        super().__init__("is not known to be fresh; send a new one with the nonce from the DPoP-Nonce header")


@dataclass
class _Generation:
    ids: set[bytes] = field(default_factory=set)
    began: float = -math.inf
    last: float = -math.inf


class _Memory:
    """The proofs that were accepted lately, in two generations.

    A flood makes it forget early. That neither lets a replay in nor shuts anyone out: a proof that could be among the
    forgotten gets a nonce, which dates the next one later.
    """

    def __init__(self) -> None:
        self._lock = ProcessLock()
        self.current, self.previous = _Generation(), _Generation()
        # When the last proof that is no longer here was accepted.
        self._forgotten = -math.inf

    def add(self, name: str, earliest: int, now: int) -> None:
        key = hashlib.sha256(name.encode(errors="surrogatepass")).digest()[:16]
        with self._lock:
            if key in self.current.ids or key in self.previous.ids:
                raise BadProof("has been used before; make a new one for each request")
            if earliest <= self._forgotten:
                raise NeedsNonce
            if len(self.current.ids) >= GENERATION_SIZE or now - self.current.began > _NONCE_LIFE + _WINDOW:
                self._forgotten = max(self._forgotten, self.previous.last)
                self.previous, self.current = self.current, _Generation(began=now)
            self.current.last = max(self.current.last, now, earliest)
            self.current.ids.add(key)


class ProofChecker:
    """Checkers with the same secret accept each other's nonces, in any language."""

    def __init__(self, secret: bytes, clock: Callable[[], float]) -> None:
        self._secret, self._clock = secret, clock
        self._seen = _Memory()

    def _now(self) -> int:
        return round(self._clock() * _SECOND)

    def nonce(self) -> str:
        """The present time with an HMAC, so that handing one out stores nothing."""
        return self._seal(self._now().to_bytes(8, "big", signed=True))

    def _seal(self, at: bytes) -> str:
        return encode(at + hmac.digest(self._secret, b"DPoP nonce " + at, "sha256")[:16])

    def _nonce_time(self, nonce: str) -> int:
        try:
            at = base64url_decode(nonce)[:8]
        except ValueError:
            raise NeedsNonce from None
        if len(at) < 8 or not hmac.compare_digest(nonce.encode(), self._seal(at).encode()):
            raise NeedsNonce
        return int.from_bytes(at, "big", signed=True)

    def use(self, proof: Proof, thumbprint: str) -> None:
        now = self._now()
        # `earliest` is the first moment at which this proof could have been accepted.
        if proof.nonce:
            dated = earliest = self._nonce_time(proof.nonce)
            life = _NONCE_LIFE
        else:
            issued = (proof.iat or 0) * _SECOND
            dated, earliest = max(issued, (proof.nbf or 0) * _SECOND), issued - _WINDOW
            life = 2 * _WINDOW
        if dated > now + _WINDOW or now > earliest + life:
            raise NeedsNonce
        self._seen.add(thumbprint + proof.jti, earliest, now)
