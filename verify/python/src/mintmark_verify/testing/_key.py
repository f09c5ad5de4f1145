import secrets
import time

import jwt
from cryptography.hazmat.primitives.asymmetric import ec
from jwt.algorithms import ECAlgorithm

from .._json import JSON, Object
from .._jws import PublicKey, digest


def new_key() -> tuple[ec.EllipticCurvePrivateKey, Object]:
    private = ec.generate_private_key(ec.SECP256R1())
    return private, ECAlgorithm.to_jwk(private.public_key(), as_dict=True)


class DPoPKey:
    """A client's key, made at random.

    Example:
        key = DPoPKey()
        token = issuer.token(cnf=key.confirmation)
        client.get("/orders", headers=key.headers("GET", AUDIENCE + "/orders", token))
    """

    def __init__(self) -> None:
        self._private, self._jwk = new_key()

    @property
    def confirmation(self) -> dict[str, JSON]:
        """The `cnf` claim that binds a token to the key."""
        return {"jkt": PublicKey.parse(self._jwk).thumbprint()}

    def proof(self, method: str, url: str, token: str, **claims: object) -> str:
        """The DPoP header for one request, with any other claims, such as `nonce`. The URL is the API's public one."""
        usual = {"jti": secrets.token_urlsafe(16), "iat": int(time.time()), "htm": method, "htu": url, "ath": digest(token)}
        return jwt.encode(usual | claims, self._private, "ES256", {"typ": "dpop+jwt", "jwk": self._jwk})

    def headers(self, method: str, url: str, token: str, **claims: object) -> dict[str, str]:
        """Both headers of that request."""
        return {"Authorization": f"DPoP {token}", "DPoP": self.proof(method, url, token, **claims)}
