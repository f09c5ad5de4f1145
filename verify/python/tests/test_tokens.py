import json
import pickle
from datetime import timedelta

import jwt
import pytest

from mintmark_verify import Claims, Expired, Invalid, Metadata, Revoked, Stale, Verifier
from mintmark_verify.testing import AUDIENCE, Issuer
from standin import verdict

NOT_A_JWT = "it is not a JWT signed with ES256 or RS256"


def reason(verifier, token):
    with pytest.raises(Invalid) as raised:
        verifier.verify(token)
    return str(raised.value).removeprefix("the token is invalid: ")


def test_claims_are_a_mapping_with_typed_properties(issuer, verifier):
    custom = {"https://example.com/seats": {"n": [25]}}
    given = {
        "sub": "ada",
        "groups": ["staff"],
        "scope": "a b",
        "role": "ADMIN",
        "org_role": "member",
        "act": {"client_id": "bot"},
    }
    claims = verifier.verify(issuer.token(custom, **given))
    assert claims["groups"] == ["staff"]
    assert json.loads(json.dumps(dict(claims))).items() >= custom.items()
    assert (claims.subject, claims.scopes, claims.groups, claims.email) == ("ada", ("a", "b"), ("staff",), None)
    assert (claims.actor, claims.client_id, claims["act"]["sub"]) == ("bot", "bot", "client:bot")
    assert [claims.has_role(role) for role in ("USER", "ADMIN", "OPERATOR", "nobody")] == [True, True, False, False]
    assert [claims.has_org_role(role) for role in ("viewer", "member", "admin")] == [True, True, False]
    assert [claims.has_group(name) for name in ("staff", "Staff", "sta")] == [True, False, False]
    assert pickle.loads(pickle.dumps(claims)) == claims


def test_both_algorithms_and_both_forms_of_aud(issuer, verifier):
    assert verdict(verifier, issuer.token(aud=AUDIENCE)) == "good"
    issuer.rotate(algorithm="RS256")
    assert verdict(verifier, issuer.token(aud=["other", AUDIENCE], iat=2**40)) == "good"


def test_claims_that_are_refused(issuer, verifier):
    refused = {
        "it is from another issuer": [{"iss": issuer.url + "/"}, {"iss": None, "exp": 1}],
        "it is not an access token": [{"token_use": "id"}, {"token_use": None}, {"sub": ""}, {"exp": None}],
        "it is for another audience": [{"aud": AUDIENCE + "/x"}, {"aud": None}, {"aud": [], "exp": 1}],
        "it is bound to a key, and needs the DPoP scheme and a proof": [{"cnf": {"jkt": "k"}}, {"cnf": {}}],
        "its claims are malformed": [
            *({"groups": value} for value in ("staff", [1], {"staff": 1})),
            *({"exp": value} for value in (True, "9999999999", 9999999999.5, 2**63)),
            *({"cnf": value} for value in ("k", [], False, {"jkt": 1})),
            *({name: 1} for name in ("sub", "sid", "jti", "role", "scope", "aud", "email_verified", "amr")),
            {"act": {"client_id": "a", "act": "b"}},
            {"custom": float("nan")},
        ],
    }
    for want, rows in refused.items():
        for claims in rows:
            token = issuer.token(claims)
            assert [reason(verifier, token), reason(verifier, token)] == [want, want], claims
    for payload in (b"[]", b"{", b"\xff", b"[" * 9000):
        assert reason(verifier, issuer.sign(payload)) == "its claims are malformed"


def test_forgeries_and_junk(issuer, verifier):
    good = issuer.token()
    head, body, signature = good.split(".")
    payload = jwt.utils.base64url_decode(body)
    deep = jwt.utils.base64url_encode(b"[" * 9000).decode()
    refused = {
        NOT_A_JWT: [
            *("", "a.b", "a.b.c", good + ".", good + "=", good + "\n", "é" + good, "\ud800", f"{deep}..", None, good.encode()),
            jwt.encode(json.loads(payload), None, "none"),
            jwt.encode(json.loads(payload), "s" * 32, "HS256", {"kid": issuer._key_id}),
            issuer.sign(payload, kid=["k"]),
            issuer.sign(payload, jwk={"kty": "oct", "k": "AAAA"}),
            issuer.sign(payload, alg=["ES256"]),
        ],
        "it is too long": [issuer.token(padding="x" * 16384)],
        "its key is not one of the issuer's": [issuer.sign(payload, kid="other"), issuer.sign(payload, alg="RS256")],
        "its signature is wrong": [
            f"{head}.{issuer.token(role='ADMIN').split('.')[1]}.{signature}",
            f"{head}.{body}.",
            f"{head}.{body}.{'A' * 86}",
            issuer.sign(payload, crit=["x"], x=1),
        ],
    }
    assert verdict(verifier, good) == "good"
    for want, tokens in refused.items():
        assert [reason(verifier, token) for token in tokens] == [want] * len(tokens)


@pytest.mark.parametrize(("leeway", "seconds"), [(0, 0), (timedelta(seconds=30), 30)])
def test_expiry(issuer, make, clock, leeway, seconds):
    verifier, token = make(now=clock, leeway=leeway), issuer.token(exp=clock.now + 10)
    clock.now += 9.9 + seconds
    assert verdict(verifier, token) == "good"
    clock.now = round(clock.now)
    assert verdict(verifier, token) == "expired"


def test_the_errors_texts():
    assert [(error.code, str(error())) for error in (Invalid, Expired, Revoked, Stale)] == [
        ("invalid", "the token is invalid"),
        ("expired", "the token has expired"),
        ("revoked", "the token has been revoked"),
        ("stale", "the issuer has been out of reach for too long"),
    ]


def test_the_test_issuer_revokes_a_session_or_one_token():
    with Issuer() as issuer, Verifier(issuer=issuer.url, audience=AUDIENCE) as verifier:
        user, twin, machine = issuer.token(sid="s"), issuer.token(sid="s"), issuer.token(sub="client:cron")
        first, second = (issuer.token(sid="s", act={"client_id": "agent"}) for _ in range(2))
        assert not {"sid", "role"} & verifier.verify(machine).keys()
        issuer.revoke(first, verifier)
        assert [verdict(verifier, token) for token in (first, second, user)] == ["revoked", "good", "good"]
        issuer.revoke(user, verifier)
        assert [verdict(verifier, token) for token in (second, twin, machine)] == ["revoked", "revoked", "good"]
        issuer.revoke(machine, verifier)
        assert verdict(verifier, machine) == "revoked"
        verifier.close()
        with pytest.raises(RuntimeError, match="does not follow"):
            issuer.revoke(twin, verifier)


def test_claims_for_a_test_are_checked_too():
    with pytest.raises(ValueError, match="groups is not a list"):
        Claims({"groups": "staff"})


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("issuer", ["", None, "id.test", "ftp://id.test", "https://id.test:x", "https://id.test\n"]),
        ("audience", ["", None, ["a"]]),
        ("base_url", ["mintmark:8080", "http://ada:secret@id.test"]),
        ("max_staleness", [0.5, -1, "5", True, float("nan"), timedelta(milliseconds=1)]),
        ("leeway", [-1, 61, float("nan")]),
        ("nonce_key", [b"secret", "secret"]),
        ("public_url", ["api.test", "https://api.test/?", "https://api.test#", "https://ada:secret@api.test"]),
        ("proxy", ["proxy.test", "https://ada:secret@proxy.test"]),
        ("now", [5]),
    ],
)
def test_options_that_cannot_work(make, name, values):
    for value in values:
        with pytest.raises(ValueError, match=f"^{name}") as raised:
            make(**{name: value})
        assert "secret" not in str(raised.value)


def test_metadata_that_cannot_work(make):
    for audience in ("orders", "https://api.test/#a", "https://ada@api.test"):
        with pytest.raises(ValueError, match="audience must be the URL"):
            make(audience=audience, metadata=Metadata())
    for scopes in (["a b"], ['a"'], [""], ["a\\"], "a"):
        with pytest.raises(ValueError, match="scopes"):
            Metadata(scopes=scopes)
