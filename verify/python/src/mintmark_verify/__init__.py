"""Checks Mintmark's access tokens in a resource server.

    with Verifier(issuer="https://id.example.com", audience="https://api.example.com") as verifier:
        claims = verifier.verify(token)

A verifier follows the issuer's keys and revocations in the background, so a token is checked in memory and yet is
refused within a second of its logout. The modules `fastapi`, `django`, `flask` and `mcp` fit it to those
frameworks, and `testing` has an issuer for your tests.
"""

from ._claims import Claims, OrgRole, Role
from ._errors import Expired, Invalid, IssuerError, Revoked, Stale, TokenError
from ._json import JSON
from ._metadata import Metadata
from ._verifier import Verifier

__all__ = [
    "JSON",
    "Claims",
    "Expired",
    "Invalid",
    "IssuerError",
    "Metadata",
    "OrgRole",
    "Revoked",
    "Role",
    "Stale",
    "TokenError",
    "Verifier",
]
