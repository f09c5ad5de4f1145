"""Reading a DPoP proof (RFC 9449 §4.3). The errors can be shown, and quote nothing from the request's headers."""

from collections.abc import Sequence
from typing import NamedTuple

from cryptography.hazmat.primitives.asymmetric.rsa import RSAPublicKey

from ._json import Object, parse_object, text
from ._jws import PROOF_ALGORITHMS, OtherAlgorithm, PublicKey, Signed, digest
from ._urls import normal

# Has room for a proof with the largest RSA key.
_MAX_BYTES = 8 << 10


class BadProof(Exception):
    def __str__(self) -> str:
        return f"the DPoP proof {self.args[0]}"


class Proof(NamedTuple):
    """Times are in Unix seconds."""

    jti: str
    htm: str
    htu: str
    ath: str
    nonce: str
    iat: int | None
    nbf: int | None


def read_proof(headers: Sequence[str], *, method: str, url: str, token: str, thumbprint: str) -> Proof:
    """Checks everything but its time, and whether it has been used."""
    if not headers:
        raise BadProof("is missing; send one in the DPoP header")
    if len(headers) > 1:
        raise BadProof("was sent more than once")
    signed = _parse(headers[0])
    proof, key = _claims(signed), signed.key
    kind = signed.header.get("typ")
    if not isinstance(kind, str) or kind.lower().removeprefix("application/") != "dpop+jwt":  # RFC 7515 §4.1.9
        raise BadProof("must have the typ dpop+jwt")
    if key is None:
        raise BadProof("must have its public key as jwk")
    _check_request(proof, method, url, token)
    _check_signature(signed, key)
    if key.thumbprint() != thumbprint:
        raise BadProof("is from another key than the one that the token is bound to")
    return proof


def _parse(compact: str) -> Signed:
    if len(compact) > _MAX_BYTES:
        raise BadProof("is longer than 8 KiB")
    try:
        return Signed.parse(compact, PROOF_ALGORITHMS)
    except OtherAlgorithm:
        raise BadProof("must be signed with one of " + ", ".join(PROOF_ALGORITHMS)) from None
    except ValueError:
        raise BadProof("is not a signed JWT, or has a jwk that is not a public key") from None


def _claims(signed: Signed) -> Proof:
    try:
        values = parse_object(signed.payload, unique=True)
        jti, htm, htu, ath, nonce, _, _ = (text(values, name) for name in ("jti", "htm", "htu", "ath", "nonce", "iss", "sub"))
        iat, nbf, _ = (_date(values, name) for name in ("iat", "nbf", "exp"))
    except ValueError:
        raise BadProof("has claims that are malformed, repeated or of the wrong type") from None
    return Proof(jti, htm, htu, ath, nonce, iat, nbf)


def _date(values: Object, name: str) -> int | None:
    value = values.get(name)
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, int | float) or abs(value) >= 2**62:
        raise ValueError(f"{name} is not a date")
    return int(value)


def _check_request(proof: Proof, method: str, url: str, token: str) -> None:
    if not proof.jti or proof.iat is None:
        raise BadProof("must have jti and iat")
    if proof.htm != method:
        raise BadProof("is for another method; its htm must be that of the request")
    target = normal(url)
    if target is None or normal(proof.htu) != target:
        raise BadProof(f"is for another URL; its htu must be {target or ''}")
    if proof.ath != digest(token):
        raise BadProof("is not for this access token; its ath must be the token's SHA-256")


def _check_signature(signed: Signed, key: PublicKey) -> None:
    # An RSA key that is very large would be slow to check.
    if not key.algorithms or (isinstance(key.material, RSAPublicKey) and not 2048 <= key.material.key_size <= 4096):
        raise BadProof("has a jwk that must be a public key: P-256, Ed25519, or RSA of 2048 to 4096 bits")
    meant_for_another = "EdDSA" not in key.algorithms and text(key.jwk, "alg") not in ("", signed.algorithm)
    if meant_for_another or not signed.is_signed_by(key):
        raise BadProof("was not signed by the key in its jwk")
