"""What every framework must answer alike."""

import time
from contextlib import ExitStack
from functools import partial

import pytest

from apps import APIS
from mintmark_verify import Metadata
from mintmark_verify.testing import AUDIENCE, DPoPKey
from servers import bearer, send
from standin import eventually

ALGS = 'algs="ES256 PS256 RS256 EdDSA Ed25519"'
FORBIDDEN = '403 Bearer error="insufficient_scope"'
MFA = 'error="insufficient_user_authentication", error_description="This needs a sign-in with a second factor", acr_values="mfa"'
WELL_KNOWN = "/.well-known/oauth-protected-resource"


@pytest.fixture(params=APIS)
def serve(request, make):
    with ExitStack() as stack:
        yield lambda **options: partial(send, stack.enter_context(APIS[request.param](make(**options))))


def test_bearer_tokens(issuer, serve):
    call, token, revoked = serve(), issuer.token(sub="ada"), issuer.token()
    issuer.set_down(True)
    stale = call("/hello", bearer(token))
    assert (stale.verdict, stale.headers["Retry-After"], stale.json()["error"]) == ("503", "2", "temporarily_unavailable")
    issuer.revoke(revoked)
    issuer.set_down(False)
    eventually(lambda: call("/hello", bearer(token)).status == 200)
    assert call("/hello", {"Authorization": f"bEARER  {token}"}, "POST").json()["sub"] == "ada"
    assert call("/hello", [*bearer(token).items(), ("Authorization", "Basic eA=="), ("DPoP", "junk")]).status == 200
    for headers in ({}, {"Authorization": "Basic eA=="}, {"Authorization": token}):
        reply = call("/admin", headers)
        assert reply.verdict == "401 Bearer"
        assert reply.body == b'{"error":"invalid_token","error_description":"a bearer token is required"}\n'
        assert (reply.headers["Content-Type"], reply.headers["Cache-Control"]) == ("application/json", "no-store")
    for sent, why in {
        revoked: "has been revoked",
        issuer.token(exp=1): "has expired",
        f"{token},junk": "is invalid: it is not a JWT signed with ES256 or RS256",
    }.items():
        reply = call("/hello", bearer(sent))
        assert reply.verdict == f'401 Bearer error="invalid_token", error_description="the token {why}"'
        assert reply.json() == {"error": "invalid_token", "error_description": f"the token {why}"}
    assert call(WELL_KNOWN).status == 404


def test_guards(issuer, serve):
    call = serve()
    for target, challenge, body, passing, failing in [
        (
            "/admin",
            FORBIDDEN,
            ("forbidden", "This needs the role ADMIN or higher"),
            [{"role": "ADMIN"}, {"role": "OPERATOR"}],
            [{"role": "MODERATOR"}, {"role": "authenticated"}, {"role": None}],
        ),
        (
            "/org",
            FORBIDDEN,
            ("forbidden", "This needs the organization role member or higher"),
            [{"org_role": "member"}, {"org_role": "admin"}],
            [{"org_role": "viewer"}, {"role": "OPERATOR"}],
        ),
        (
            "/scope",
            FORBIDDEN + ', scope="a b"',
            ("insufficient_scope", "This needs the scope a b"),
            [{"scope": "b c a"}],
            [{"scope": "a"}, {"scope": "ab"}],
        ),
        (
            "/group",
            FORBIDDEN,
            ("forbidden", "This needs the group staff or ops"),
            [{"groups": ["x", "ops"]}],
            [{"groups": ["Staff", "staffing"]}, {}],
        ),
        (
            "/verified",
            FORBIDDEN,
            ("email_not_verified", "Email not verified"),
            [{"email_verified": True}, {"role": "MODERATOR"}, {"username": "ada", "scope": "email"}],
            [{"username": "ada"}, {"username": "ada", "scope": "email", "email": "a@b.test"}, {"scope": "email"}],
        ),
        (
            "/mfa",
            f"401 Bearer {MFA}",
            ("insufficient_user_authentication", "This needs a sign-in with a second factor"),
            [{"acr": "mfa"}, {"amr": ["pwd", "mfa"]}],
            [{}, {"acr": "sfa", "amr": ["mfa"]}, {"acr": "mfa", "sub": "client:cron"}],
        ),
    ]:
        for claims in passing:
            assert call(target, bearer(issuer.token(claims)), "POST").status == 200, (target, claims)
        for claims in failing:
            reply = call(target, bearer(issuer.token(claims)))
            assert (reply.verdict, tuple(reply.json().values())) == (challenge, body), (target, claims)


def test_bound_tokens(issuer, serve):
    call, key = serve(), DPoPKey()
    token = issuer.token(cnf=key.confirmation, role="ADMIN", scope="a")

    def proving(target, **claims):
        return list(key.headers("GET", AUDIENCE + target, token, **claims).items())

    once = proving("/both")
    assert call("/both?page=2", once).json()["cnf"] == key.confirmation
    assert "has been used before" in call("/both", once).verdict
    assert call("/group", proving("/group")).verdict == f'403 DPoP error="insufficient_scope", {ALGS}'
    assert call("/mfa", proving("/mfa")).verdict == f"401 DPoP {MFA}, {ALGS}"
    assert call("/hello", bearer(token)).verdict.endswith(f'needs the DPoP scheme and a proof", DPoP {ALGS}')
    assert "was sent more than once" in call("/hello", proving("/hello") + proving("/hello")[1:]).verdict
    for headers in ([*bearer(token).items(), *proving("/hello")], [*proving("/hello"), *bearer(token).items()]):
        assert call("/hello", headers).verdict == f'400 Bearer error="invalid_request", DPoP {ALGS}'

    late = int(time.time()) - 3600
    asked = call("/hello", proving("/hello", iat=late))
    assert asked.verdict.startswith('401 DPoP error="use_dpop_nonce"')
    assert call("/hello", proving("/hello", iat=late, nonce=asked.headers["DPoP-Nonce"])).status == 200

    assert call("/v1/a%2Fb%20c", proving("/v1/a%2fb%20c")).status == 200
    assert "htu must be https://api.test/v1/a%2Fb" in call("/v1/a%2Fb", proving("/v1/a/b")).verdict
    assert "another URL" in call("/v1/orders", proving("/orders")).verdict
    by_host = key.headers("GET", "http://other.test/hello", token) | {"X-Forwarded-Host": "other.test"}
    assert "another URL" in call("/hello", by_host).verdict


def test_metadata(issuer, serve):
    audience = "https://api.test/a%20b"
    call = serve(audience=audience, metadata=Metadata(name="Orders", scopes=["a", "b"]))
    pointer = f'resource_metadata="https://api.test{WELL_KNOWN}/a%20b"'
    assert call("/hello").verdict == f'401 Bearer {pointer}, scope="a b"'
    assert call("/admin", bearer(issuer.token(aud=audience))).verdict == f"{FORBIDDEN}, {pointer}"
    replies = {method: call(WELL_KNOWN + "/a%20b", method=method) for method in ("GET", "HEAD", "OPTIONS", "POST")}
    assert [(r.status, r.headers["Access-Control-Allow-Origin"]) for r in replies.values()] == [
        (s, "*") for s in (200, 200, 204, 405)
    ]
    assert replies["GET"].json() == {
        "resource": audience,
        "resource_name": "Orders",
        "authorization_servers": [issuer.url],
        "scopes_supported": ["a", "b"],
        "bearer_methods_supported": ["header"],
        "dpop_signing_alg_values_supported": ["ES256", "PS256", "RS256", "EdDSA", "Ed25519"],
    }
    assert replies["GET"].headers["Cache-Control"] == "max-age=300"
    assert replies["OPTIONS"].headers["Access-Control-Allow-Headers"] == "*"
    assert replies["POST"].headers["Allow"] == "GET, HEAD, OPTIONS"
    assert call(WELL_KNOWN).status == 404
