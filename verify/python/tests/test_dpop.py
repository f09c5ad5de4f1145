import base64
import hashlib
import json
import secrets

import pytest
from cryptography.hazmat.primitives.asymmetric import ec, ed25519, rsa
from jwt.algorithms import get_default_algorithms

from mintmark_verify import Metadata, _dpop
from mintmark_verify._refusal import Refused
from mintmark_verify._request import Request
from mintmark_verify._waiting import run
from mintmark_verify.testing import AUDIENCE
from standin import compact

URL = AUDIENCE + "/orders"
STALE = "is not known to be fresh"
RSA = rsa.generate_private_key(65537, 2048)
PRIVATE = {
    "ES256": ec.generate_private_key(ec.SECP256R1()),
    "RS256": RSA,
    "PS256": RSA,
    "EdDSA": ed25519.Ed25519PrivateKey.generate(),
}


def sha256(text):
    return base64.urlsafe_b64encode(hashlib.sha256(text.encode()).digest()).rstrip(b"=").decode()


class Holder:
    """A client with a bound token, whose proofs can be wrong in any way."""

    def __init__(self, issuer, clock, algorithm="ES256", **claims):
        self.algorithm, self.clock = algorithm, clock
        self.jwk = get_default_algorithms()[algorithm].to_jwk(PRIVATE[algorithm].public_key(), as_dict=True)
        self.jwk.pop("key_ops", None)
        self.token = issuer.token({"cnf": {"jkt": sha256(json.dumps(self.jwk, sort_keys=True, separators=(",", ":")))}} | claims)

    def proof(self, header=None, payload=None, **claims):
        usual = {"jti": secrets.token_hex(), "iat": self.clock(), "htm": "GET", "htu": URL, "ath": sha256(self.token)}
        header = {"typ": "dpop+jwt", "alg": self.algorithm, "jwk": self.jwk} | (header or {})
        return compact(header, payload or usual | claims, PRIVATE[self.algorithm], self.algorithm)

    def send(self, verifier, proof, target="/orders"):
        """The description of the refusal, or "good"."""
        environ = {"REQUEST_METHOD": "GET", "RAW_URI": target, "HTTP_AUTHORIZATION": f"DPoP {self.token}", "HTTP_DPOP": proof}
        try:
            run(verifier._gate.admit(Request.from_wsgi(environ, ""), environ))
        except Refused as refused:
            self.nonce = refused.answer.headers.get("DPoP-Nonce")
            return json.loads(refused.answer.body)["error_description"]
        return "good"


@pytest.mark.parametrize("name", ["ES256", "RS256", "PS256", "EdDSA", "Ed25519"])
def test_every_algorithm(issuer, verifier, clock, name):
    holder = Holder(issuer, clock, name.replace("Ed25519", "EdDSA"))
    proof = holder.proof({"alg": name})
    forged = proof.rpartition(".")[0] + "." + holder.proof({"alg": name}).rpartition(".")[2]
    assert "was not signed by" in holder.send(verifier, forged)
    assert holder.send(verifier, proof) == "good"
    assert "has been used before" in holder.send(verifier, proof)


def test_proofs(issuer, make, clock):
    verifier, holder = make(now=clock), Holder(issuer, clock)
    proof, jwk, now = holder.proof, holder.jwk, clock.now
    p384 = get_default_algorithms()["ES384"].to_jwk(ec.generate_private_key(ec.SECP384R1()).public_key(), as_dict=True)
    for want, proofs in {
        "good": [
            *(proof({"typ": "application/DPoP+JWT"}), proof({"jwk": jwk | {"alg": "ES256", "kid": "k"}}), proof(jti="\ud800")),
            *(proof(htu="HTTPS://API.test:443/%6frders?a=b#c"), proof(iat=now + 60.5), proof(iat=now - 60), proof(nbf=now + 60)),
        ],
        "is missing": [None],
        "was sent more than once": [f"{proof()}, {proof()}"],
        "is longer than 8 KiB": [proof(jti="a" * 9000)],
        "is not a signed JWT, or has a jwk that is not a public key": [
            *("", "junk", "é.é.é"),
            *(proof({"jwk": jwk | change}) for change in ({"d": jwk["x"]}, {"y": jwk["x"]}, {"x": 5}, {"kty": []}, {"kid": 5})),
            *(proof({"jwk": other}) for other in ("k", {}, {"kty": "oct", "k": "AAAA"}, {"kty": "RSA", "n": "", "e": ""})),
            proof({"jwk": {"kty": "RSA", "e": "_" * 340, "n": "_" * 344}}),
        ],
        "must be signed with one of ES256, PS256, RS256, EdDSA, Ed25519": [
            proof({"alg": a}) for a in ("none", "HS256", None, [])
        ],
        "has claims that are malformed, repeated or of the wrong type": [
            *(proof(payload=b'{"htm":"GET","htm":"GET"}'), proof(payload=b"[1]"), proof(payload=b'{"iat":1e999}')),
            *(proof(iat=True), proof(iat=str(now)), proof(jti=5), proof(nonce=[]), proof(exp="x")),
        ],
        "must have the typ dpop+jwt": [proof({"typ": "JWT"}), proof({"typ": 5})],
        "must have its public key as jwk": [proof({"jwk": None})],
        "must have jti and iat": [proof(jti=""), proof(iat=None)],
        "is for another method": [proof(htm="get"), proof(htm="POST")],
        f"is for another URL; its htu must be {URL}": [
            proof(htu=htu)
            for htu in (URL + "/", "http://api.test/orders", "https://a@api.test/orders", "/orders", URL + "\n", "//[")
        ],
        "is not for this access token": [proof(ath=None), proof(ath=sha256("other"))],
        "has a jwk that must be a public key: P-256, Ed25519, or RSA of 2048 to 4096 bits": [
            proof({"jwk": other}) for other in (p384, *({"kty": "RSA", "e": "AQAB", "n": "_" * size} for size in (172, 684)))
        ],
        "was not signed by the key in its jwk": [
            *(proof({"alg": "EdDSA"}), proof({"alg": "RS256"}), proof({"crit": ["x"]}), proof({"jwk": jwk | {"alg": "RS256"}})),
        ],
        "is from another key": [Holder(issuer, clock, "EdDSA").proof(ath=sha256(holder.token))],
        STALE: [
            proof(iat=now - 61),
            proof(iat=now + 61),
            proof(nbf=now + 61),
            *(proof(nonce=n) for n in ("x", "é", "\ud800", "A" * 32)),
        ],
    }.items():
        for i, sent in enumerate(proofs):
            assert holder.send(verifier, sent).removeprefix("the DPoP proof ").startswith(want), (want, i)


def test_the_token_comes_before_its_proof(issuer, verifier, clock):
    for want, claims in {
        "it is not bound to a key, and needs the Bearer scheme": {"cnf": None},
        "it is bound by other means than DPoP": {"cnf": {}},
        "the token has expired": {"exp": 1},
    }.items():
        assert Holder(issuer, clock, **claims).send(verifier, None).endswith(want)


@pytest.mark.parametrize(
    ("audience", "public_url", "target", "htu", "want"),
    [
        ("https://api.test/v1/", None, "/v1/orders", "https://api.test/v1/orders", "good"),
        ("https://api.test", None, "/", "https://api.test", "good"),
        ("https://api.test", None, "//a/b", "https://api.test//a/b", "good"),
        ("https://api.test", None, "/caf\xc3\xa9", "https://api.test/café", "good"),
        ("https://api.test", None, "http://other.test/orders", "https://api.test/orders", "good"),
        ("https://api.test", None, "https://other.test/orders", "https://other.test/orders", "another URL"),
        ("https://api.test", "https://edge.test/shop/", "/orders", "https://edge.test/shop/orders", "good"),
        ("https://api.test", "https://edge.test/shop/", "/orders", "https://api.test/orders", "another URL"),
        ("orders", None, "/orders", "https://api.test/orders", "until it sets public_url"),
    ],
)
def test_the_url_that_a_proof_must_name(issuer, make, clock, audience, public_url, target, htu, want):
    holder = Holder(issuer, clock, aud=audience)
    assert want in holder.send(make(audience=audience, public_url=public_url), holder.proof(htu=htu), target)


def test_nonces_work_for_five_minutes_wherever_the_key_is(issuer, make, clock):
    holder, key = Holder(issuer, clock), "k" * 32
    assert STALE in holder.send(make(now=clock, nonce_key=key), holder.proof(iat=1))
    nonce, replica = holder.nonce, make(now=clock, nonce_key=key.encode())
    assert STALE in holder.send(make(now=clock), holder.proof(nonce=nonce))
    issued = clock.now
    for offset, good in {-61: False, -60: True, 300: True, 301: False}.items():
        clock.now = issued + offset
        assert (holder.send(replica, holder.proof(iat=1, nonce=nonce)) == "good") == good, offset


def test_a_nonce_is_the_one_that_go_gives():
    assert _dpop.ProofChecker(b"k" * 32, lambda: 1_900_000_000.25).nonce() == "AAbACjkWkJAd_hhlzvghHpEwX9YY29k4"


def test_a_flood_lets_no_replay_in_and_shuts_nobody_out(issuer, make, clock, monkeypatch):
    monkeypatch.setattr(_dpop, "GENERATION_SIZE", 5)
    verifier, holder, accepted = make(now=clock), Holder(issuer, clock), []
    for _ in range(40):
        clock.now += 0.001
        if STALE in (answer := holder.send(verifier, proof := holder.proof(iat=clock.now + 60))):
            answer = holder.send(verifier, proof := holder.proof(nonce=holder.nonce))
        assert answer == "good"
        accepted.append(proof)
    memory = verifier._gate._proofs._seen
    assert len(memory.current.ids) + len(memory.previous.ids) <= 10
    for wait in (0, 60, 240):
        clock.now += wait
        assert "good" not in {holder.send(verifier, proof) for proof in accepted}


def test_the_address_of_the_metadata(make):
    for rest, suffix in {"": "", "/": "", "/a/mcp/": "/a/mcp/", "/{a}%20b": "/%7Ba%7D%20b", "/mcp?team=1": "/mcp?team=1"}.items():
        resource = make(audience="https://api.test:8443" + rest, metadata=Metadata())._gate.resource
        assert resource.address == "https://api.test:8443/.well-known/oauth-protected-resource" + suffix
        assert not {"resource_name", "scopes_supported"} & json.loads(resource.answer("GET").body).keys()
