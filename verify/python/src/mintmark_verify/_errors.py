from typing import ClassVar


class TokenError(Exception):
    """Why a token was refused. Its text can be shown to the caller, and never quotes the token."""

    code: ClassVar[str]
    _text: ClassVar[str]

    def __str__(self) -> str:
        return ": ".join([self._text, *map(str, self.args)])


class Invalid(TokenError):
    """The token is malformed or forged, is not an access token, is meant for someone else, or is bound to a key."""

    code = "invalid"
    _text = "the token is invalid"


class Expired(TokenError):
    """The token was good until its `exp`."""

    code = "expired"
    _text = "the token has expired"


class Revoked(TokenError):
    """The token's session has ended, or it was revoked itself or with its key."""

    code = "revoked"
    _text = "the token has been revoked"


class Stale(TokenError):
    """The verifier cannot tell what is revoked. The token may be good, so answer 503 and not 401."""

    code = "stale"
    _text = "the issuer has been out of reach for too long"


class IssuerError(Exception):
    """The issuer cannot be reached, or does not answer as Mintmark does."""
