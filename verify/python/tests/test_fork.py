import os
import signal
import subprocess
import sys
import threading
from contextlib import ExitStack, contextmanager

import pytest

from mintmark_verify import _lifecycle
from servers import bearer, send
from standin import FEED, PATIENCE, eventually, verdict

pytestmark = pytest.mark.filterwarnings("ignore:This process .* is multi-threaded")


def in_child(work):
    """What `work` returns in a forked process, as text."""
    read, write = os.pipe()
    if (pid := os.fork()) == 0:
        try:
            signal.alarm(PATIENCE)
            os.write(write, str(work()).encode())
        finally:
            os._exit(0)
    os.close(write)
    with open(read) as pipe:
        result = pipe.read()
    os.waitpid(pid, 0)
    return result


@contextmanager
def every_lock_held(verifier):
    follower = verifier._lifecycle.follower()
    shift = follower.shift
    owners = [verifier._lifecycle, verifier._reader._cache, follower, follower._link, shift.keys, shift._line, shift.keys.line]
    held, done = threading.Event(), threading.Event()

    def hold():
        with ExitStack() as stack:
            for owner in owners:
                stack.enter_context(owner._lock)
            held.set()
            done.wait()

    threading.Thread(target=hold, daemon=True).start()
    held.wait()
    try:
        yield
    finally:
        done.set()


def test_a_child_catches_up_whatever_the_parent_holds(issuer, verifier, caplog):
    token, fresh = issuer.token(), issuer.token()
    verifier.verify(token)
    eventually(lambda: issuer.asked(FEED, wait="25"))
    connection = verifier._lifecycle.follower().shift._line._call.connection
    issuer.deaf_polls = True
    issuer.revoke(token)

    def work():
        verdicts = verdict(verifier, token), verdict(verifier, fresh)
        verifier.close()
        return verdicts

    with every_lock_held(verifier):
        assert in_child(work) == "('revoked', 'good')"
    issuer.deaf_polls = False
    issuer.revoke(fresh, verifier)
    assert (verdict(verifier, token), connection.is_open, caplog.messages) == ("revoked", True, [])


def test_a_fork_that_runs_no_hooks(issuer, verifier):
    _lifecycle._LIVING.clear()  # as under uWSGI
    token = issuer.token()
    issuer.deaf_polls = True
    issuer.revoke(token)
    assert in_child(lambda: verdict(verifier, token)) == "revoked"


def test_an_idle_child_follows_too(issuer, verifier):
    issuer.deaf_polls = True
    issuer.revoke(issuer.token(sid="ended"))
    assert in_child(lambda: eventually(lambda: "ended" in verifier._lifecycle._follower.known.ended_sessions)) == "True"


def test_a_child_born_in_an_outage_goes_on_with_what_its_parent_knew(issuer, verifier):
    good, revoked = issuer.token(), issuer.token()
    issuer.revoke(revoked, verifier)
    issuer.set_down(True)
    assert in_child(lambda: (verdict(verifier, good), verdict(verifier, revoked))) == "('good', 'revoked')"


def test_a_verifier_that_was_never_started_or_is_closed_stays_so(issuer, make):
    unused, closed, token = make(), make().start(), issuer.token()
    closed.close()
    seen = in_child(lambda: (threading.active_count(), verdict(closed, token), verdict(unused, token)))
    assert seen == "(1, 'stale', 'good')"


@pytest.mark.parametrize(("worker", "patch_first"), [("sync", ""), ("gevent", ""), ("gevent", "yes")])
def test_gunicorn_with_preload(issuer, listener, tmp_path, worker, patch_first):
    listener.listen()
    options = f"--preload -w 2 -k {worker} -b fd://{listener.fileno()} --no-control-socket --log-level warning"
    env = os.environ | {"ISSUER": issuer.url, "AUDIENCE": issuer.audience, "PATCH_FIRST": patch_first}
    command = [sys.executable, "-m", "gunicorn", *options.split(), "forking_app:app"]

    def every_worker_answers(token, status):
        workers = set()

        def ask():
            answer = send(listener.getsockname()[1], "/", bearer(token))
            assert answer.status in (200, status)
            workers.update([answer.headers["Worker"]] if answer.status == status else [])
            return answer.headers["Worker"] if answer.status == status else None

        first = int(eventually(ask))
        os.kill(first, signal.SIGSTOP)  # or it might take every request
        try:
            eventually(lambda: ask() and len(workers) == 2)
        finally:
            os.kill(first, signal.SIGCONT)

    with (tmp_path / "log").open("w+") as log:
        server = subprocess.Popen(command, cwd=os.path.dirname(__file__), env=env, pass_fds=[listener.fileno()], stderr=log)
        try:
            token = issuer.token()
            every_worker_answers(token, 200)
            issuer.revoke(token)
            every_worker_answers(token, 401)
            log.seek(0)
            printed = log.read()
        finally:
            server.terminate()
            server.wait()
    assert "Traceback" not in printed, printed
    assert "cannot fetch" not in printed, printed
