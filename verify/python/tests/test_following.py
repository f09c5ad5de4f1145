import logging
import time

import pytest

from mintmark_verify import IssuerError, _key_watch
from standin import FEED, KEYS, eventually, verdict


def test_the_start_reads_every_page(issuer, make):
    issuer.page_size = 2
    tokens = [issuer.token() for _ in range(7)]
    for token in tokens:
        issuer.revoke(token)
    verifier = make().start()
    assert {verdict(verifier, token) for token in tokens} == {"revoked"}
    assert [query.get("cursor") for query in issuer.asked(FEED, wait="0")] == [None, "2", "4", "6"]
    eventually(lambda: issuer.asked(FEED, wait="25"))


def test_an_outage_is_logged_once_and_recovered_from(issuer, verifier, caplog):
    caplog.set_level(logging.INFO, "mintmark_verify")
    token = issuer.token()
    issuer.set_down(True)
    eventually(lambda: len(issuer.asked(FEED, wait="0")) >= 3)
    issuer.revoke(token)
    assert verdict(verifier, token) == "good"
    issuer.set_down(False)
    eventually(lambda: verdict(verifier, token) == "revoked" and len(caplog.records) > 1)
    assert caplog.messages == [
        f"cannot fetch the issuer's revocations, and goes on with those it has: GET {issuer.url}{FEED}: it answered 503",
        "has caught up with the issuer's revocations",
    ]


def test_staleness(issuer, make, clock):
    verifier, token, revoked = make(max_staleness=10, now=clock).start(), issuer.token(), issuer.token()
    issuer.revoke(revoked, verifier)
    eventually(lambda: issuer.asked(FEED, wait="5"))
    issuer.set_down(True)
    eventually(lambda: len(issuer.asked(FEED, wait="0")) > 1)
    clock.now += 10
    assert verdict(verifier, token) == "good"
    clock.now += 1
    assert [verdict(verifier, t) for t in (token, revoked, issuer.token(exp=1))] == ["stale", "revoked", "expired"]
    issuer.set_down(False)
    eventually(lambda: verdict(verifier, token) == "good")


def test_a_page_with_more_behind_it_is_not_current(issuer, make, clock):
    verifier = make(max_staleness=60, now=clock).start()
    issuer.page_size = 1
    issuer.hooks[FEED] = lambda query: issuer.hold() if query["cursor"] == "1" else None
    clock.now += 61
    issuer._publish({"sid": "a", "until": 2**40}, {"sid": "b", "until": 2**40})
    eventually(lambda: verdict(verifier, issuer.token(sid="a")) == "revoked")
    assert verdict(verifier, issuer.token(sid="b")) == "stale"
    issuer.released.set()
    eventually(lambda: verdict(verifier, issuer.token()) == "good")


def test_an_issuer_that_holds_no_request_is_not_flooded(issuer, make):
    issuer.hooks[FEED] = lambda _: (200, {"cursor": "0"})
    began = time.monotonic()
    make().start()
    eventually(lambda: len(issuer.asked(FEED, wait="25")) >= 3)
    assert len(issuer.asked(FEED, wait="25")) <= 1 + (time.monotonic() - began) / 0.25


def test_entries_are_forgotten_after_their_time_but_keys_are_not(issuer, make, clock):
    verifier = make(now=clock).start()
    soon = clock.now + 10
    issuer._publish({"sid": "old", "until": soon}, {"jti": "old", "until": soon}, {"kid": "old", "until": soon})
    issuer._publish({"sid": "kept", "until": soon + 1}, {"sid": "kept", "until": 1})
    issuer.revoke(issuer.token(), verifier)
    clock.now = soon + 121
    for _ in range(2):  # the second page shows that the first has been dealt with
        issuer.revoke(issuer.token(), verifier)
    tokens = issuer.token(sid="old", jti="old"), issuer.token(sid="kept"), issuer.sign(b"{}", kid="old")
    assert [verdict(verifier, token) for token in tokens] == ["good", "revoked", "revoked"]


def test_an_unknown_key_is_fetched_at_most_once_in_five_seconds(issuer, make, clock):
    verifier = make(now=clock).start()
    assert {verdict(verifier, issuer.sign(b"{}", kid=str(i))) for i in range(50)} == {"invalid"}
    issuer.rotate()
    clock.now += 4
    assert (verdict(verifier, issuer.token()), len(issuer.asked(KEYS))) == ("invalid", 2)
    clock.now += 1
    assert (verdict(verifier, issuer.token()), len(issuer.asked(KEYS))) == ("good", 3)


def test_a_token_does_not_wait_for_ever_for_its_key(issuer, verifier, monkeypatch):
    monkeypatch.setattr(_key_watch, "REFETCH_PATIENCE", 0.05)
    issuer.hooks[KEYS] = issuer.hold
    issuer.rotate()
    assert verdict(verifier, issuer.token()) == "invalid"
    issuer.released.set()
    eventually(lambda: verdict(verifier, issuer.token()) == "good")


def test_keys_are_fetched_regularly_and_kept_through_a_bad_answer(issuer, make, monkeypatch, caplog):
    monkeypatch.setattr(_key_watch, "KEYS_INTERVAL", 0.02)
    verifier, token = make().start(), issuer.token()
    issuer.hooks[KEYS] = lambda _: (200, {"keys": []})
    eventually(lambda: "it has no signing keys" in caplog.text)
    assert verdict(verifier, token) == "good"
    issuer.rotate(keep_old=False)
    del issuer.hooks[KEYS]
    eventually(lambda: verdict(verifier, token) == "invalid")


def test_keys_that_are_not_understood_are_skipped(issuer, make):
    (good,) = issuer._keys
    odd = [{"kty": "oct", "k": "AAAA"}, {"use": "enc"}, {"d": good["x"]}, {"x": 1}, {"y": good["x"]}, {"crv": "P-1"}]
    issuer._keys = [5, good, *(good | change | {"kid": str(i)} for i, change in enumerate(odd))]
    assert list(make().start()._lifecycle.follower().known.keys) == [good["kid"]]


def test_a_revoked_key_refuses_its_tokens_without_a_fetch(issuer, verifier):
    seen, unseen = issuer.token(), issuer.token()
    assert verdict(verifier, seen) == "good"
    issuer._publish({"kid": "never published", "until": 1}, {"kid": issuer._key_id, "until": 1})
    eventually(lambda: verdict(verifier, seen) == "revoked")
    assert {verdict(verifier, unseen), verdict(verifier, issuer.sign(b"{}", kid="never published"))} == {"revoked"}
    assert len(issuer.asked(KEYS)) == 1


def test_base_url_reaches_an_issuer_of_another_name(issuer, make):
    address, issuer.url = issuer.url, "https://id.test"
    assert verdict(make(base_url=address + "/").start(), issuer.token()) == "good"


@pytest.mark.parametrize(
    ("path", "document", "want"),
    [
        ("/.well-known/openid-configuration", {"issuer": "https://id.test"}, "calls itself 'https://id.test'"),
        ("/.well-known/openid-configuration", {"jwks_uri": "elsewhere"}, "is it Mintmark"),
        (FEED, {}, "did not answer as a revocation feed"),
        (FEED, {"cursor": "1", "revoked": ["s"]}, "did not answer as a revocation feed"),
        (FEED, {"cursor": "1", "revoked": [{"sid": 5}]}, "sid is not a string"),
        (FEED, {"cursor": "1", "more": True}, "cursor does not move"),
        (KEYS, {"keys": "x" * (4 << 20)}, "over 4 MiB"),
    ],
    ids=range(7),
)
def test_answers_that_fail_the_start(issuer, make, path, document, want):
    issuer.hooks[path] = lambda _: (200, {"issuer": issuer.url} | document)
    with pytest.raises(IssuerError, match=want):
        make().start()


def test_following_outlives_an_unexpected_error(issuer, make, caplog, monkeypatch):
    monkeypatch.setattr("mintmark_verify._shift._MAX_BACKOFF", 0.01)
    faults = []

    def now():
        if faults:
            raise faults.pop()
        return time.time()

    verifier, token = make(now=now).start(), issuer.token()
    faults.append(MemoryError())
    issuer.revoke(token, verifier)
    assert verdict(verifier, token) == "revoked"
    assert "MemoryError" in caplog.text


def test_a_logger_that_fails_stops_nothing(issuer, make, clock):
    logger, logged = logging.getLogger("failing"), []
    logger.addFilter(lambda record: logged.append(record) or 1 / 0)
    verifier, token = make(logger=logger, now=clock).start(), issuer.token()
    issuer.rotate(keep_old=True)
    issuer.set_down(True)
    assert verdict(verifier, issuer.token()) == "invalid"
    eventually(lambda: len(logged) == 2)  # the keys and the feed
    issuer.set_down(False)
    issuer.revoke(token, verifier)
    clock.now += 5
    assert [verdict(verifier, t) for t in (token, issuer.token())] == ["revoked", "good"]
