"""An issuer inside the test's own process, which mints tokens with any claims.

Example:
    with Issuer() as issuer, Verifier(issuer=issuer.url, audience=AUDIENCE) as verifier:
        token = issuer.token(sub="ada", role="ADMIN")
"""

from ._issuer import AUDIENCE, Issuer
from ._key import DPoPKey

__all__ = ["AUDIENCE", "DPoPKey", "Issuer"]
