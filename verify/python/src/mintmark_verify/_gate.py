from collections.abc import Callable, MutableMapping
from typing import NamedTuple

from ._claims import Claims
from ._dpop import NeedsNonce, ProofChecker
from ._errors import Invalid, Stale, TokenError
from ._json import text
from ._metadata import Answer, Resource
from ._proof import BadProof, read_proof
from ._reader import NEEDS_PROOF, Reader
from ._refusal import AMBIGUOUS, NO_TOKEN, Refusal, Refused, Scheme, unauthorized, unavailable
from ._request import Request
from ._waiting import Steps

_SCHEMES: dict[str, Scheme] = {"bearer": "Bearer", "dpop": "DPoP"}


class Guard(NamedTuple):
    allows: Callable[[Claims], bool]
    otherwise: Refusal


class Gate:
    """Decides on a request, for every framework. It answers as in RFC 6750 §3 and RFC 9449 §7, by raising Refused."""

    def __init__(self, reader: Reader, proofs: ProofChecker, root: str | None, resource: Resource | None) -> None:
        self._reader, self._proofs, self._root = reader, proofs, root
        self.resource = resource
        # Its own, so that what one verifier admitted never counts for another.
        self._key = f"mintmark_verify.claims.{id(self)}"

    def document(self, request: Request) -> Answer | None:
        """The answer, if the request is for the metadata."""
        return self.resource.answer(request.method) if self.resource and request.path == self.resource.path else None

    def admitted(self, state: MutableMapping[str, object]) -> Claims | None:
        claims = state.get(self._key)
        return claims if isinstance(claims, Claims) else None

    def admit(self, request: Request, state: MutableMapping[str, object], guard: Guard | None = None) -> Steps[Claims]:
        """`state` is the request's environ or scope. It keeps the claims for the next guard, because a proof works only once."""
        claims = self.admitted(state)
        if claims is None:
            claims = state[self._key] = yield from self._authenticate(request)
        if guard is not None:
            self.enforce(guard, claims)
        return claims

    def enforce(self, guard: Guard, claims: Claims) -> None:
        if not guard.allows(claims):
            raise Refused(guard.otherwise.answer(self.resource, "DPoP" if claims.is_bound else "Bearer"))

    def _authenticate(self, request: Request) -> Steps[Claims]:
        offered = [_credentials(header) for header in request.authorizations]
        if len(offered) > 1 and any(scheme == "DPoP" for scheme, _ in offered):
            raise Refused(AMBIGUOUS.answer(self.resource, "Bearer", "DPoP"))
        scheme, token = offered[0] if offered else (None, "")
        if scheme is None:
            raise Refused(NO_TOKEN.answer(self.resource, "Bearer"))
        try:
            claims = yield from self._reader.read(token)
            if scheme == "DPoP":  # after the token, so that only those who hold one can take up the checker's memory
                self._check_proof(request, token, claims)
        except (TokenError, BadProof) as error:
            raise Refused(self._explain(error, scheme)) from error
        if scheme == "Bearer" and claims.is_bound:
            raise Refused(unauthorized("invalid_token", str(Invalid(NEEDS_PROOF))).answer(self.resource, "Bearer", "DPoP"))
        return claims

    def _check_proof(self, request: Request, token: str, claims: Claims) -> None:
        confirmation = claims.get("cnf")
        if not isinstance(confirmation, dict):
            raise Invalid("it is not bound to a key, and needs the Bearer scheme")
        thumbprint = text(confirmation, "jkt")
        if not thumbprint:
            raise Invalid("it is bound by other means than DPoP")
        if self._root is None:
            raise Invalid("it is bound to a key, and this API cannot check proofs until it sets public_url")
        url = self._root + request.path
        self._proofs.use(
            read_proof(request.proofs, method=request.method, url=url, token=token, thumbprint=thumbprint), thumbprint
        )

    def _explain(self, error: TokenError | BadProof, scheme: Scheme) -> Answer:
        if isinstance(error, Stale):
            return unavailable()
        if isinstance(error, NeedsNonce):
            nonce = {"DPoP-Nonce": self._proofs.nonce()}
            return unauthorized("use_dpop_nonce", str(error)).answer(self.resource, scheme, headers=nonce)
        code = "invalid_dpop_proof" if isinstance(error, BadProof) else "invalid_token"
        return unauthorized(code, str(error)).answer(self.resource, scheme)


def _credentials(header: str) -> tuple[Scheme | None, str]:
    name, _, token = header.partition(" ")
    return _SCHEMES.get(name.lower()), token.strip(" \t")
