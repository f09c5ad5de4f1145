import socket
import time

import pytest

from mintmark_verify import Verifier, _follower, _key_watch, _shift
from mintmark_verify.testing import AUDIENCE
from standin import PATIENCE, StandIn, eventually, verifier_threads


@pytest.fixture(autouse=True)
def _patient(monkeypatch):
    """A busy machine must not pass for a freeze or an outage. And no test may leave a thread behind."""
    monkeypatch.setattr(_follower, "FREEZE", 30)
    monkeypatch.setattr(_shift, "CATCH_UP_PATIENCE", PATIENCE)
    monkeypatch.setattr(_key_watch, "REFETCH_PATIENCE", PATIENCE)
    yield
    eventually(lambda: not verifier_threads())


@pytest.fixture
def issuer():
    with StandIn() as issuer:
        yield issuer


@pytest.fixture
def make(issuer):
    """Makes verifiers that are not started."""
    made = []

    def make(**options):
        made.append(Verifier(**{"issuer": issuer.url, "audience": AUDIENCE} | options))
        return made[-1]

    yield make
    for verifier in made:
        verifier.close()


@pytest.fixture
def verifier(make):
    return make().start()


class Clock:
    def __init__(self):
        self.now = int(time.time())

    def __call__(self):
        return self.now


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def listener():
    """A socket of our own, which refuses connections until someone listens on it."""
    with socket.socket() as sock:
        sock.bind(("127.0.0.1", 0))
        yield sock
