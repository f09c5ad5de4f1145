"""A token verifier for the MCP SDK's own bearer auth.

Example:
    tokens = TokenVerifier(Verifier(issuer=..., audience="https://notes.example.com/mcp"))
    server = MCPServer("notes", token_verifier=tokens, auth=tokens.settings(required_scopes=["notes.read"]))
    app = server.streamable_http_app()
    app.add_middleware(StaleMiddleware)
"""

import math
from collections.abc import Sequence

from mcp.server.auth.provider import AccessToken
from mcp.server.auth.settings import AuthSettings
from starlette.types import ASGIApp, Receive, Scope, Send

from ._errors import Expired, Invalid, Revoked, Stale
from ._metadata import Metadata
from ._refusal import unavailable
from ._starlette import to_response
from ._urls import web_url
from ._verifier import Verifier

__all__ = ["StaleMiddleware", "TokenVerifier"]


class TokenVerifier:
    """The SDK shows it only the token, so it refuses one that is bound by DPoP."""

    def __init__(self, verifier: Verifier) -> None:
        self.verifier = verifier

    async def verify_token(self, token: str) -> AccessToken | None:
        """None makes the SDK answer 401. Stale is raised instead, so that the client keeps a token that may be good."""
        try:
            claims = await self.verifier.averify(token)
        except (Invalid, Expired, Revoked):
            return None
        options = self.verifier._options
        return AccessToken(
            token=token,
            client_id=claims.client_id,
            scopes=list(claims.scopes),
            expires_at=claims.expires_at + math.ceil(options.leeway),  # the SDK checks it again, and has no leeway
            resource=options.audience,
            subject=claims.subject,
            claims=dict(claims),
        )

    def settings(self, *, required_scopes: Sequence[str] = ()) -> AuthSettings:
        """The server's `auth`, by which the SDK publishes the issuer, the audience and the scopes of the verifier's metadata."""
        options, resource = self.verifier._options, self.verifier._gate.resource
        if web_url(options.audience) is None:
            raise ValueError("for an MCP server, audience must be the URL that clients connect to")
        return AuthSettings.model_validate(
            {
                "issuer_url": options.issuer,
                "resource_server_url": options.audience,
                "validate_token_resource": True,
                "required_scopes": list(Metadata(scopes=required_scopes).scopes) or None,
                "scopes_supported": list(resource.scopes) if resource and resource.scopes else None,
            }
        )


class StaleMiddleware:
    """Answers Stale with 503 and Retry-After. The SDK has no way to, so without this the answer is 500."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            await self._app(scope, receive, send)
        except Stale:
            await to_response(unavailable())(scope, receive, send)
