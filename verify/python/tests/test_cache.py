from concurrent.futures import ThreadPoolExecutor

import pytest

from mintmark_verify import _cache
from mintmark_verify._jws import Signed
from standin import verdict


@pytest.fixture
def signatures(monkeypatch):
    """Gains an item for each signature that is checked."""
    checked, check = [], Signed.is_signed_by
    monkeypatch.setattr(Signed, "is_signed_by", lambda signed, key: checked.append(signed) or check(signed, key))
    return checked


def held(verifier):
    cache = verifier._reader._cache
    return [*cache._newer, *cache._older]


def refetch_keys(issuer, verifier):
    assert verdict(verifier, issuer.sign(b"{}", kid="unknown")) == "invalid"


def test_a_signature_is_checked_once_even_through_a_refetch(issuer, verifier, signatures):
    token = issuer.token()
    verifier.verify(token)
    issuer.rotate()
    refetch_keys(issuer, verifier)
    assert (verdict(verifier, token), len(signatures)) == ("good", 1)


@pytest.mark.parametrize("same_id", [True, False])
def test_a_hit_needs_the_same_key_to_be_published(issuer, verifier, same_id):
    token = issuer.token()
    verifier.verify(token)
    issuer.rotate(key_id=issuer._key_id if same_id else None, keep_old=False)
    refetch_keys(issuer, verifier)
    assert verdict(verifier, token) == "invalid"


def test_a_hit_is_checked_for_revocation_and_expiry(issuer, make, clock, signatures):
    verifier = make(now=clock).start()
    tokens = issuer.token(), issuer.token(sid=None), issuer.token(exp=clock.now + 1)
    assert {verdict(verifier, token) for token in tokens} == {"good"}
    issuer.revoke(tokens[0], verifier)
    issuer.revoke(tokens[1], verifier)
    clock.now += 1
    assert [verdict(verifier, token) for token in tokens] == ["revoked", "revoked", "expired"]
    assert len(signatures) == 3


def test_only_good_tokens_go_in(issuer, verifier):
    revoked = issuer.token()
    issuer.revoke(revoked, verifier)
    for token in (revoked, issuer.token(exp=1), issuer.token(aud="other"), issuer.token()[:-8]):
        assert verdict(verifier, token) != "good"
    assert held(verifier) == []


def test_what_a_caller_does_to_its_claims_reaches_nobody(issuer, verifier):
    token = issuer.token(groups=["staff"], app_metadata={"tags": ["a"]})
    claims = verifier.verify(token)
    claims["groups"].append("admins")
    dict(claims)["app_metadata"]["tags"].clear()
    with pytest.raises(TypeError):
        claims["role"] = "ADMIN"
    for name in ("role", "note"):
        with pytest.raises(AttributeError):
            setattr(claims, name, "ADMIN")
    again = verifier.verify(token)
    assert (again["groups"], again["app_metadata"], again.role) == (["staff"], {"tags": ["a"]}, "USER")


def test_the_count_is_bounded_and_a_busy_token_stays(issuer, verifier, signatures, monkeypatch):
    monkeypatch.setattr(_cache, "MAX_TOKENS", 10)
    busy = issuer.token()
    for _ in range(100):
        verifier.verify(busy)
        verifier.verify(issuer.token())
        assert len(held(verifier)) <= 20
    assert len(signatures) == 101


def test_the_bytes_are_bounded_among_threads(issuer, verifier):
    subjects = [str(i) for i in range(700)]
    with ThreadPoolExecutor(8) as pool:
        seen = pool.map(lambda sub: verifier.verify(issuer.token(sub=sub, padding="x" * 11_000)).subject, subjects)
        assert list(seen) == subjects
    assert 4 << 20 <= sum(map(len, held(verifier))) <= 8 << 20
    assert len(held(verifier)) < len(subjects)
