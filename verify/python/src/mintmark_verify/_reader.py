from ._cache import Cache, Checked
from ._claims import Claims, audiences
from ._errors import Expired, Invalid, Revoked, Stale
from ._json import parse_object, text
from ._jws import PublicKey, Signed
from ._knowledge import Knowledge
from ._lifecycle import Lifecycle
from ._options import Options
from ._waiting import Steps

# Far above the largest token that Mintmark signs.
_MAX_TOKEN_BYTES = 16 << 10
_NOT_A_JWT = "it is not a JWT signed with ES256 or RS256"
NEEDS_PROOF = "it is bound to a key, and needs the DPoP scheme and a proof"


class Reader:
    """Checks everything about a token but its binding."""

    def __init__(self, options: Options, lifecycle: Lifecycle) -> None:
        self._options = options
        self._lifecycle = lifecycle
        self._cache = Cache()

    def read(self, token: str) -> Steps[Claims]:
        if not isinstance(token, str):
            raise Invalid(_NOT_A_JWT)
        if len(token) > _MAX_TOKEN_BYTES:
            raise Invalid("it is too long")
        follower = self._lifecycle.follower()
        yield from follower.catch_up()
        known = follower.known

        checked = self._cache.get(token)
        if checked is None or known.keys.get(checked.key_id) is not checked.key or checked.key_id in known.revoked_keys:
            signed = _parse(token)
            if signed.key_id not in known.keys and signed.key_id not in known.revoked_keys and follower.shift:
                if wait := follower.shift.keys.refetch():
                    yield wait
                yield from follower.catch_up()
            checked = self._check_once(signed, _key_for(signed, known))
        self._check_each_time(checked, known)
        self._cache.keep(token, checked)
        return checked.claims

    def _check_once(self, signed: Signed, key: PublicKey) -> Checked:
        """It leaves `iat` alone: only a slow clock here could make that matter."""
        if not signed.is_signed_by(key):
            raise Invalid("its signature is wrong")
        try:
            values = parse_object(signed.payload)
            claims = Claims(values)
        except ValueError:
            raise Invalid("its claims are malformed") from None
        if values.get("iss") != self._options.issuer:
            raise Invalid("it is from another issuer")
        if values.get("token_use") != "access" or not claims.subject or not claims.expires_at:
            raise Invalid("it is not an access token")
        if self._options.audience not in audiences(values):
            raise Invalid("it is for another audience")
        return Checked(claims, signed.key_id, key, claims.expires_at, text(values, "sid"), text(values, "jti"))

    def _check_each_time(self, checked: Checked, known: Knowledge) -> None:
        options = self._options
        now = options.now()
        if now - options.leeway >= checked.expires_at:
            raise Expired
        # An exchanged token ends with the user's session, and can also be revoked alone.
        if checked.session_id in known.ended_sessions or checked.token_id in known.revoked_tokens:
            raise Revoked
        if options.max_staleness and now - known.current_at > options.max_staleness:
            raise Stale


def _parse(token: str) -> Signed:
    try:
        return Signed.parse(token, ("ES256", "RS256"))
    except ValueError:
        raise Invalid(_NOT_A_JWT) from None


def _key_for(signed: Signed, known: Knowledge) -> PublicKey:
    if signed.key_id in known.revoked_keys:
        raise Revoked
    key = known.keys.get(signed.key_id)
    if key is None or key.jwk.get("alg") != signed.algorithm:
        raise Invalid("its key is not one of the issuer's")
    return key
