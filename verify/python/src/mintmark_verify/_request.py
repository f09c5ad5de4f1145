"""What the checks need of a request, as the server received it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, cast

from ._urls import escape_path, target_path

# WSGI servers join repeated headers with commas. No token has a comma, and a scheme is a word and a space.
_NEXT_CREDENTIALS = re.compile(r",[ \t]*(?=[\w.+-]+ |(?:bearer|dpop)(?:,|$))", re.IGNORECASE)


class Request(NamedTuple):
    method: str
    # Escaped, and with any prefix that a mount strips.
    path: str
    authorizations: Sequence[str]
    proofs: Sequence[str]

    @classmethod
    def from_asgi(cls, scope: Mapping[str, object]) -> "Request":
        headers = list(cast("Iterable[tuple[bytes, bytes]]", scope["headers"]))
        raw_path = scope.get("raw_path")
        return cls(
            str(scope.get("method", "GET")),  # a WebSocket's handshake has none
            target_path(raw_path) if isinstance(raw_path, bytes) else escape_path(str(scope["path"])),
            [value.decode("latin-1") for name, value in headers if name.lower() == b"authorization"],
            [value.decode("latin-1") for name, value in headers if name.lower() == b"dpop"],
        )

    @classmethod
    def from_wsgi(cls, environ: Mapping[str, object], decoded_path: str) -> "Request":
        """WSGI has no standard key for the request line. Where the server has neither usual one, the decoded path must do."""
        target = environ.get("RAW_URI") or environ.get("REQUEST_URI")
        authorization, proof = environ.get("HTTP_AUTHORIZATION"), environ.get("HTTP_DPOP")
        return cls(
            str(environ["REQUEST_METHOD"]),
            target_path(target.encode("latin-1", "replace")) if isinstance(target, str) else escape_path(decoded_path),
            _NEXT_CREDENTIALS.split(authorization) if isinstance(authorization, str) else (),
            proof.split(",") if isinstance(proof, str) else (),
        )
