"""Compact signatures and public keys.

PyJWT imports the keys and checks the signatures. The three parts are split here, because `jwt.decode` needs the key
before it shows the header that names it, takes a repeated member, and does not know the name Ed25519.
"""

import hashlib
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

from cryptography.hazmat.primitives.asymmetric.ec import SECP256R1, EllipticCurvePublicKey
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey
from cryptography.hazmat.primitives.asymmetric.rsa import RSAPublicKey
from jwt import PyJWTError
from jwt.algorithms import get_default_algorithms
from jwt.utils import base64url_decode, base64url_encode

from ._json import Object, nested, parse_object, text

Material: TypeAlias = EllipticCurvePublicKey | RSAPublicKey | Ed25519PublicKey

# RFC 9864 gives EdDSA on that curve the name Ed25519. WebCrypto clients send it.
PROOF_ALGORITHMS = ("ES256", "PS256", "RS256", "EdDSA", "Ed25519")

_ALGORITHMS = get_default_algorithms()
_ALGORITHMS["Ed25519"] = _ALGORITHMS["EdDSA"]
# For each kty: an algorithm that reads it, and the members that make up its thumbprint (RFC 7638 §3.2).
_KINDS = {"EC": ("ES256", ("crv", "kty", "x", "y")), "RSA": ("RS256", ("e", "kty", "n")), "OKP": ("EdDSA", ("crv", "kty", "x"))}
_COMPACT = re.compile(r"([\w-]+)\.([\w-]*)\.([\w-]*)", re.ASCII)


def encode(raw: bytes) -> str:
    return base64url_encode(raw).decode()


def digest(value: str) -> str:
    return encode(hashlib.sha256(value.encode()).digest())


@dataclass(frozen=True, slots=True, eq=False)
class PublicKey:
    jwk: Object
    material: Material
    algorithms: tuple[str, ...]

    @classmethod
    def parse(cls, jwk: Object) -> "PublicKey":
        """Raises ValueError for a secret, and for a key that is broken or of an unknown kind."""
        for name in ("kid", "alg", "use"):
            text(jwk, name)
        kind = text(jwk, "kty")
        if kind not in _KINDS or jwk.get("d") is not None:
            raise ValueError("it is not a public key")
        reader, members = _KINDS[kind]
        try:
            material = _ALGORITHMS[reader].from_jwk({name: text(jwk, name) for name in members})
        except PyJWTError:
            raise ValueError("it is not a valid key") from None
        if isinstance(material, EllipticCurvePublicKey):
            return cls(jwk, material, ("ES256",) if isinstance(material.curve, SECP256R1) else ())
        if isinstance(material, Ed25519PublicKey):
            return cls(jwk, material, ("EdDSA", "Ed25519"))
        if isinstance(material, RSAPublicKey) and material.public_numbers().e < 2**31:  # a larger one is slow to check
            return cls(jwk, material, ("RS256", "PS256"))
        raise ValueError("it is of a kind that is not used")

    def thumbprint(self) -> str:
        """RFC 7638. The key is written out afresh, so that each spelling of it has the same one."""
        reader, members = _KINDS[text(self.jwk, "kty")]
        written: Mapping[str, object] = _ALGORITHMS[reader].to_jwk(self.material, as_dict=True)
        return digest(json.dumps({name: written[name] for name in members}, separators=(",", ":")))


class OtherAlgorithm(ValueError):
    """The JWS names none of the algorithms that are allowed."""


@dataclass(slots=True)
class Signed:
    """A well-formed JWS. Nothing in it is to be believed before `is_signed_by`."""

    header: Object
    algorithm: str
    key_id: str
    # The one in its header, if any.
    key: PublicKey | None
    payload: bytes
    message: bytes
    signature: bytes

    @classmethod
    def parse(cls, compact: str, algorithms: tuple[str, ...]) -> "Signed":
        """Raises only ValueError."""
        parts = _COMPACT.fullmatch(compact)
        if parts is None:
            raise ValueError("it does not have three parts in base64url")
        head, payload, signature = map(base64url_decode, parts.groups())
        header = parse_object(head, unique=True)
        if header.get("alg") not in algorithms:
            raise OtherAlgorithm
        key = None if (jwk := nested(header, "jwk")) is None else PublicKey.parse(jwk)
        return cls(header, text(header, "alg"), text(header, "kid"), key, payload, compact[: parts.end(2)].encode(), signature)

    def is_signed_by(self, key: PublicKey) -> bool:
        # RFC 7515 §4.1.11: no extension is understood, so none may be critical.
        if self.algorithm not in key.algorithms or self.header.get("crit") is not None:
            return False
        return _ALGORITHMS[self.algorithm].verify(self.message, key.material, self.signature)
