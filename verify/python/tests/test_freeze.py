import asyncio
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from mintmark_verify import Stale, _follower, _shift
from standin import FEED, KEYS, eventually, verdict


@pytest.fixture
def jump(monkeypatch):
    """Moves the wall clock, which is all that a process sees of a freeze."""
    real, offset = time.time, [0]
    monkeypatch.setattr(time, "time", lambda: real() + sum(offset))
    return offset.append


@pytest.fixture
def _no_heartbeat(monkeypatch):
    monkeypatch.setattr(_follower, "_BEAT", 3600)


def catch_ups(issuer):
    return len(issuer.asked(FEED, wait="0")) - 1


def missed_logout(issuer, verifier):
    """A cached token that has been revoked, without the long poll hearing of it."""
    token = issuer.token()
    verifier.verify(token)
    issuer.deaf_polls = True
    issuer.revoke(token)
    return token


@pytest.mark.usefixtures("_no_heartbeat")
@pytest.mark.parametrize("seconds", [40, -40])
def test_all_callers_share_one_catch_up(issuer, verifier, jump, seconds):
    issuer.page_size = 1
    missed_logout(issuer, verifier)
    token = missed_logout(issuer, verifier)
    jump(seconds)
    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(lambda _: verdict(verifier, token), range(8))) == {"revoked"}
    assert catch_ups(issuer) == 2  # one for each page


def test_the_heartbeat_notices_without_a_token(issuer, verifier, jump):
    jump(40)
    eventually(lambda: catch_ups(issuer))


def test_the_now_option_is_no_freeze(issuer, make, clock):
    verifier = make(now=clock).start()
    clock.now += 1000
    assert (verdict(verifier, issuer.token()), catch_ups(issuer)) == ("good", 0)


def test_keys_are_fetched_again_only_when_old(issuer, verifier, jump):
    token = issuer.token()
    issuer.rotate(keep_old=False)
    jump(35)
    assert (verdict(verifier, token), len(issuer.asked(KEYS))) == ("good", 1)
    jump(35)
    assert verdict(verifier, token) == "invalid"


@pytest.mark.usefixtures("_no_heartbeat")
def test_an_answer_from_before_the_freeze_is_not_current(issuer, make, jump):
    verifier = make(max_staleness=60).start()
    eventually(lambda: issuer.asked(FEED, wait="25"))
    issuer.hooks[FEED] = lambda _: (503, {})
    jump(100)
    issuer.revoke(issuer.token())  # answers the poll, whose thread is the first to wake
    eventually(lambda: catch_ups(issuer))
    assert verdict(verifier, issuer.token()) == "stale"


def test_a_try_that_fails_is_repeated_once(issuer, verifier, jump, caplog):
    token, failures = missed_logout(issuer, verifier), [(502, {})]
    issuer.hooks[FEED] = lambda query: failures.pop() if failures and query["wait"] == "0" else None
    jump(40)
    assert (verdict(verifier, token), catch_ups(issuer), caplog.messages) == ("revoked", 2, [])


def test_a_catch_up_that_fails_is_an_outage(issuer, verifier, jump, caplog):
    token = missed_logout(issuer, verifier)
    issuer.hooks[FEED] = lambda query: (503, {}) if query["wait"] == "0" else None
    jump(40)
    assert verdict(verifier, token) == "good"
    assert "cannot fetch the issuer's revocations" in caplog.text
    issuer.hooks.clear()
    eventually(lambda: verdict(verifier, token) == "revoked")


def test_only_the_first_callers_wait_for_a_catch_up_that_hangs(issuer, verifier, jump, monkeypatch):
    monkeypatch.setattr(_shift, "CATCH_UP_PATIENCE", 0.05)
    token = missed_logout(issuer, verifier)
    issuer.hooks[FEED] = issuer.hold
    jump(40)
    assert verdict(verifier, token) == "good"

    async def on_a_loop():  # where having to wait would be Stale
        return verdict(verifier, token)

    assert asyncio.run(on_a_loop()) == "good"
    issuer.released.set()
    eventually(lambda: verdict(verifier, token) == "revoked")


def test_a_second_freeze_starts_another_catch_up(issuer, verifier, jump):
    token = missed_logout(issuer, verifier)
    issuer.hooks[FEED] = lambda query: issuer.hold() if query["wait"] == "0" and catch_ups(issuer) == 1 else None
    jump(40)
    with ThreadPoolExecutor(1) as pool:
        waiting = pool.submit(verdict, verifier, token)
        eventually(lambda: catch_ups(issuer))
        jump(40)
        assert waiting.result() == "revoked"


CHILD = """
import sys
from mintmark_verify import Verifier, _shift
from standin import PATIENCE, verdict
_shift.CATCH_UP_PATIENCE = PATIENCE
with Verifier(issuer=sys.argv[1], audience=sys.argv[2]) as verifier:
    for token in sys.stdin:
        print(verdict(verifier, token.strip()), flush=True)
"""


def test_a_stopped_process_catches_up_before_it_answers(issuer):
    token, command = issuer.token(), [sys.executable, "-c", CHILD, issuer.url, issuer.audience]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=os.path.dirname(__file__), **pipes) as child:
        try:
            print(token, file=child.stdin, flush=True)
            assert child.stdout.readline() == "good\n"
            child.send_signal(signal.SIGSTOP)
            os.waitpid(child.pid, os.WUNTRACED)
            issuer.deaf_polls = True
            issuer.revoke(token)
            print(token, file=child.stdin, flush=True)
            time.sleep(0.8)
            child.send_signal(signal.SIGCONT)
            assert child.stdout.readline() == "revoked\n"
        finally:
            child.kill()


@pytest.mark.usefixtures("_no_heartbeat")
def test_a_process_that_keeps_stalling_does_not_hold_a_token_for_ever(issuer, verifier, jump, monkeypatch):
    monkeypatch.setattr(_shift.Shift, "begin", lambda _: None)  # so that no catch-up ends by itself
    jump(40)
    steps = verifier._reader.read(issuer.token())
    for _ in range(3):
        next(steps)
        jump(40)
    with pytest.raises(Stale):
        next(steps)
