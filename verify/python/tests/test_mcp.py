import asyncio
import json
import time

import httpx2
import mcp
import pytest
from mcp.client.streamable_http import streamable_http_client
from mcp.server.auth.middleware.auth_context import get_access_token
from mcp.server.mcpserver import MCPServer

from mintmark_verify import Metadata
from mintmark_verify.mcp import StaleMiddleware, TokenVerifier
from servers import asgi_server, bearer, send


@pytest.fixture
def notes(issuer, make, listener):
    issuer.audience = f"http://127.0.0.1:{listener.getsockname()[1]}/mcp"
    verifier = make(audience=issuer.audience, leeway=60, metadata=Metadata(scopes=["notes.read", "notes.write"]))
    tokens = TokenVerifier(verifier)
    server = MCPServer("notes", token_verifier=tokens, auth=tokens.settings(required_scopes=["notes.read"]))

    @server.tool()
    def whoami() -> str:
        return get_access_token().model_dump_json(exclude={"token"})

    return verifier, server.streamable_http_app()


def post(port, token):
    return send(port, "/mcp", bearer(token), "POST")


def test_the_sdks_client_calls_a_tool(issuer, notes, listener):
    expiry = int(time.time()) - 1  # within the leeway
    token = issuer.token(sub="ada", client_id="agent", scope="notes.read x", groups=["staff"], exp=expiry)

    async def call():
        async with (
            httpx2.AsyncClient(headers=bearer(token), trust_env=False, timeout=60) as http,
            mcp.Client(streamable_http_client(issuer.audience, http_client=http)) as client,
        ):
            return json.loads((await client.call_tool("whoami")).content[0].text)

    with asgi_server(notes[1], listener, lifespan="on"):
        seen = asyncio.run(call())
    assert seen.pop("claims")["groups"] == ["staff"]
    want = {"client_id": "agent", "scopes": ["notes.read", "x"], "resource": issuer.audience, "subject": "ada"}
    assert seen == want | {"expires_at": expiry + 60}


def test_the_sdks_refusals_and_metadata(issuer, notes, listener):
    verifier, app = notes
    app.add_middleware(StaleMiddleware)
    revoked = issuer.token(scope="notes.read")
    issuer.revoke(revoked)
    with asgi_server(app, listener, lifespan="on") as port:
        bad = [revoked, "junk", *(issuer.token(c, scope="notes.read") for c in ({"exp": 1}, {"aud": "x"}, {"cnf": {"jkt": "k"}}))]
        assert [post(port, token).status for token in bad] == [401] * len(bad)
        assert post(port, issuer.token()).status == 403
        document = send(port, "/.well-known/oauth-protected-resource/mcp").json()
        assert (document["resource"], document["authorization_servers"]) == (issuer.audience, [issuer.url])
        assert document["scopes_supported"] == ["notes.read", "notes.write"]
        verifier.close()
        stale = post(port, issuer.token(scope="notes.read"))
        assert (stale.verdict, stale.headers["Retry-After"]) == ("503", "2")


def test_stale_is_no_401_even_without_the_middleware(issuer, notes, listener):
    issuer.set_down(True)
    with asgi_server(notes[1], listener) as port:
        assert post(port, issuer.token(scope="notes.read")).status == 500


def test_settings_need_a_url(make):
    with pytest.raises(ValueError, match="audience must be the URL"):
        TokenVerifier(make(audience="notes")).settings()
