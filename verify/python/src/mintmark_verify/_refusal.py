import json
from typing import Literal, NamedTuple

from ._errors import Stale
from ._jws import PROOF_ALGORITHMS
from ._metadata import Answer, Resource

Scheme = Literal["Bearer", "DPoP"]
Params = tuple[tuple[str, str], ...]


class Refused(Exception):
    """The request gets this answer, and does not reach its view."""

    def __init__(self, answer: Answer) -> None:
        super().__init__(answer.status)
        self.answer = answer


class Refusal(NamedTuple):
    status: int
    code: str
    description: str
    # Those of the challenge.
    params: Params = ()

    def answer(self, resource: Resource | None, *schemes: Scheme, headers: dict[str, str] | None = None) -> Answer:
        """Has a challenge for each scheme. Only the first tells of the error; the rest are offers (RFC 9449 §7.2)."""
        headers = {"Content-Type": "application/json", "Cache-Control": "no-store", **(headers or {})}
        challenges = [self._challenge(scheme, () if i else self.params, resource) for i, scheme in enumerate(schemes)]
        if challenges:
            headers["WWW-Authenticate"] = ", ".join(challenges).encode().decode("latin-1")  # servers send it as Latin-1
        body = json.dumps({"error": self.code, "error_description": self.description}, separators=(",", ":"))
        return Answer(self.status, headers, body.encode() + b"\n")

    def _challenge(self, scheme: Scheme, params: Params, resource: Resource | None) -> str:
        if scheme == "DPoP":
            params += (("algs", " ".join(PROOF_ALGORITHMS)),)
        if resource is not None:
            params += (("resource_metadata", resource.address),)
            # In a 403, scope would claim that those scopes cure it. Only require_scope knows of any that do.
            if self.status == 401 and resource.scopes:
                params += (("scope", " ".join(resource.scopes)),)
        return f"{scheme} {', '.join(f'{name}={json.dumps(value, ensure_ascii=False)}' for name, value in params)}".rstrip()


def unauthorized(code: str, description: str, *params: tuple[str, str]) -> Refusal:
    return Refusal(401, code, description, (("error", code), ("error_description", description), *params))


def forbidden(code: str, description: str, *params: tuple[str, str]) -> Refusal:
    return Refusal(403, code, description, (("error", "insufficient_scope"), *params))


def unavailable() -> Answer:
    """Not a 401, which could make a client sign its user out."""
    return Refusal(503, "temporarily_unavailable", str(Stale())).answer(None, headers={"Retry-After": "2"})


# RFC 6750 §3.1: a request that had no token gets no error code in its challenge.
NO_TOKEN = Refusal(401, "invalid_token", "a bearer token is required")
# RFC 9449 §7.2
AMBIGUOUS = Refusal(400, "invalid_request", "send only one Authorization header", (("error", "invalid_request"),))
