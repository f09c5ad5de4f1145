import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from mintmark_verify import Invalid, IssuerError, Stale
from standin import FEED, KEYS, eventually, verdict, verifier_threads


def test_the_first_tokens_start_it_once(issuer, make):
    verifier, token = make(), issuer.token()
    issuer.revoke(token)
    assert (issuer.requests, verifier_threads()) == ([], [])
    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(lambda _: verdict(verifier, token), range(8))) == {"revoked"}
    assert len(issuer.asked(KEYS)) == 1
    assert all(thread.daemon for thread in threading.enumerate() if thread.name in verifier_threads())


def test_it_is_stale_while_it_cannot_start(issuer, make, caplog):
    verifier, token = make(), issuer.token()
    issuer.set_down(True)
    for _ in range(20):
        with pytest.raises(Stale) as raised:
            verifier.verify(token)
    assert "503" in str(raised.value.__cause__)
    assert [message.partition(":")[0] for message in caplog.messages] == ["cannot start, and refuses every token until it can"]
    issuer.set_down(False)
    eventually(lambda: verdict(verifier, token) == "good")


def test_every_way_to_start_fails_when_nothing_listens(make, listener):
    verifier = make(issuer=f"http://127.0.0.1:{listener.getsockname()[1]}")
    for start in (verifier.start, verifier.__enter__, lambda: asyncio.run(verifier.__aenter__())):
        with pytest.raises(IssuerError, match=r"GET http://127.0.0.1:\d+/.well-known/openid-configuration: .*refused"):
            start()
        eventually(lambda: not verifier_threads())


def test_a_start_can_follow_a_failure_or_a_close(issuer, make):
    verifier, token = make(), issuer.token()
    issuer.set_down(True)
    assert verdict(verifier, token) == "stale"
    with pytest.raises(IssuerError):
        verifier.start()
    issuer.set_down(False)
    with verifier:
        assert verdict(verifier.start(), token) == "good"
    assert verdict(verifier, token) == "stale"
    issuer.revoke(token)
    with verifier:
        assert verdict(verifier, token) == "revoked"


def test_close_ends_a_long_poll_and_its_connection(issuer, verifier, caplog):
    issuer.hooks[FEED] = issuer.hold
    issuer.revoke(issuer.token())
    connection = eventually(lambda: (call := verifier._lifecycle.follower().shift._line._call) and call.connection)
    verifier.close()
    eventually(lambda: not verifier_threads())
    assert (connection.is_open, connection._handle, caplog.messages) == (False, None, [])


def test_close_releases_those_who_wait(issuer, make):
    issuer.hooks[KEYS] = issuer.hold
    verifier = make()
    with ThreadPoolExecutor(2) as pool:
        starting = pool.submit(verifier.start)
        eventually(lambda: issuer.asked(KEYS))
        verifying = pool.submit(verdict, verifier, issuer.token())
        verifier.close()
        assert verifying.result() == "stale"
        assert "closed" in str(starting.exception())


@pytest.mark.parametrize("started", [False, True])
def test_waiting_coroutines_take_no_threads_and_leave_the_loop_free(issuer, make, started):
    verifier = make().start() if started else make()
    issuer.hooks[KEYS] = issuer.hold
    issuer.rotate()
    token = issuer.token(sub="ada")

    async def main():
        before = threading.active_count()
        waiting = [asyncio.create_task(verifier.averify(token)) for _ in range(200)]
        while len(issuer.asked(KEYS)) <= started:  # noqa: ASYNC110
            await asyncio.sleep(0.005)
        assert not any(task.done() for task in waiting)
        assert threading.active_count() - before < 10
        waiting.pop().cancel()
        issuer.released.set()
        assert {claims.subject for claims in await asyncio.gather(*waiting)} == {"ada"}

    asyncio.run(main())


def test_plain_verify_on_a_loop_refuses_rather_than_wait(issuer, make):
    verifier, token = make(), issuer.token()
    issuer.hooks[KEYS] = issuer.hold

    async def main():
        with pytest.raises(Stale) as raised:
            verifier.verify(token)
        assert "averify" in str(raised.value.__cause__)
        issuer.released.set()
        async with verifier:
            assert verdict(verifier, token) == "good"
            issuer.released.clear()
            issuer.rotate()
            with pytest.raises(Invalid):
                verifier.verify(issuer.token())
            issuer.released.set()
            assert await verifier.averify(issuer.token())

    asyncio.run(main())


def test_a_blocking_start_on_a_loop_warns(issuer, make):
    async def main():
        with pytest.warns(RuntimeWarning, match="async with"), make() as verifier:
            assert verdict(verifier, issuer.token()) == "good"

    asyncio.run(main())


def test_a_cancelled_start_leaves_nothing_running(issuer, make):
    issuer.hooks[KEYS] = issuer.hold
    with pytest.raises(asyncio.TimeoutError):
        asyncio.run(asyncio.wait_for(make().astart(), 0.05))
    eventually(lambda: not verifier_threads())


@pytest.mark.parametrize("option", [{"ssl_context": "ca.pem"}, {"logger": "api"}, {"metadata": {"scopes": ["a"]}}, {"now": 1}])
def test_an_option_of_another_type_is_refused_at_once(make, option):
    with pytest.raises(ValueError, match=f"^{next(iter(option))} must be"):
        make(**option)
