import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ._jws import PROOF_ALGORITHMS
from ._urls import escaped_path, web_url

# RFC 6749 §3.3
_SCOPE = re.compile(r"[!#-\[\]-~]+")


class Answer(NamedTuple):
    """An HTTP response, for a framework to send."""

    status: int
    headers: dict[str, str]
    body: bytes = b""


@dataclass(frozen=True, kw_only=True)
class Metadata:
    """Describes an API to clients that know only its address (RFC 9728). `Metadata()` is enough.

    Attributes:
        name: For people to read.
        scopes: Those that a client should ask for at first. Only `require_scope` enforces one.
    """

    name: str | None = None
    scopes: Sequence[str] = ()

    def __post_init__(self) -> None:
        if isinstance(self.scopes, str):
            raise ValueError(f"Metadata's scopes must be a list, such as {self.scopes.split()}")
        object.__setattr__(self, "scopes", tuple(self.scopes))
        for scope in self.scopes:
            if not isinstance(scope, str) or not _SCOPE.fullmatch(scope):
                raise ValueError(f"Metadata's scopes have {scope!r}, which is not one scope")


class Resource:
    """The API as its Metadata publishes it."""

    def __init__(self, metadata: Metadata, issuer: str, audience: str) -> None:
        url = web_url(audience)
        if url is None or "@" in url.netloc or "#" in audience:
            raise ValueError("with metadata, audience must be the URL that clients connect to, with no user or fragment")
        # §3.1: the well-known name goes between the host and the path.
        self.path = "/.well-known/oauth-protected-resource" + ("" if url.path == "/" else escaped_path(url.path.encode()))
        self.address = url._replace(path=self.path).geturl()
        self.scopes = metadata.scopes
        document = {
            "resource": audience,
            "resource_name": metadata.name,
            "authorization_servers": [issuer],
            "scopes_supported": metadata.scopes,
            "bearer_methods_supported": ["header"],
            "dpop_signing_alg_values_supported": PROOF_ALGORITHMS,
        }
        self._document = json.dumps({name: value for name, value in document.items() if value}, separators=(",", ":")).encode()

    def answer(self, method: str) -> Answer:
        """Any origin may read the document, which is public."""
        cors = {"Access-Control-Allow-Origin": "*"}
        if method in ("GET", "HEAD"):
            return Answer(200, cors | {"Content-Type": "application/json", "Cache-Control": "max-age=300"}, self._document)
        if method == "OPTIONS":
            return Answer(204, cors | {"Access-Control-Allow-Headers": "*"})  # MCP clients send MCP-Protocol-Version
        return Answer(405, cors | {"Allow": "GET, HEAD, OPTIONS"})
