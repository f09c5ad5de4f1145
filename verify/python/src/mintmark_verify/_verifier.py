import logging
import ssl
import time
import warnings
from collections.abc import Callable
from datetime import timedelta

from ._claims import Claims
from ._dpop import ProofChecker
from ._errors import Invalid
from ._gate import Gate
from ._lifecycle import Lifecycle
from ._metadata import Metadata, Resource
from ._options import Options, must_be, nonce_secret, proxy_url, public_root, seconds
from ._reader import NEEDS_PROOF, Reader
from ._waiting import on_event_loop, run, run_async


class Verifier:
    """Checks the access tokens of one issuer, for one API. Make one, and share it among threads, loops and forked workers.

    The constructor only checks its options, and raises ValueError. `with`, `async with` and `start` connect. A verifier
    that nobody started does so for its first token, and raises Stale for as long as it cannot.

    Args:
        issuer: Mintmark's `issuer` setting, byte for byte.
        audience: The name of this API. A token must have it in `aud`.
        max_staleness: Refuses every token once the issuer has been silent this long, which is at least a second.
            None goes on for ever, at the risk of accepting a token that was revoked during an outage.
        leeway: Accepts a token this long past its expiry, up to a minute.
        base_url: Where to reach the issuer, if not at `issuer`.
        ssl_context: For a private CA or a client certificate.
        proxy: An HTTP proxy on the way to the issuer. The proxy variables of the environment are not read.
        logger: Is told when the issuer is lost and found again.
        now: The clock for expiry, staleness and proofs, in Unix seconds.
        public_url: Where clients reach this server's root, which a DPoP proof must name. It defaults to the scheme and
            host of `audience`.
        nonce_key: A secret of at least 32 bytes, by which an API's processes accept each other's DPoP nonces.
        metadata: Publishes the API as a protected resource. `audience` must then be the URL that clients connect to.
    """

    def __init__(
        self,
        *,
        issuer: str,
        audience: str,
        max_staleness: float | timedelta | None = None,
        leeway: float | timedelta = 0,
        base_url: str | None = None,
        ssl_context: ssl.SSLContext | None = None,
        proxy: str | None = None,
        logger: logging.Logger | None = None,
        now: Callable[[], float] | None = None,
        public_url: str | None = None,
        nonce_key: bytes | str | None = None,
        metadata: Metadata | None = None,
    ) -> None:
        must_be("ssl_context", ssl_context, ssl.SSLContext)
        must_be("logger", logger, logging.Logger, logging.LoggerAdapter)
        must_be("metadata", metadata, Metadata)
        if not (now is None or callable(now)):
            raise ValueError("now must be a function, such as time.time")
        self._options = options = Options(
            issuer=issuer,
            audience=audience,
            base_url=str(base_url or issuer).removesuffix("/"),
            max_staleness=0 if max_staleness is None else seconds("max_staleness", max_staleness),
            leeway=seconds("leeway", leeway),
            ssl_context=ssl_context,
            proxy=proxy_url(proxy),
            logger=logger or logging.getLogger("mintmark_verify"),
            now=now or (lambda: time.time()),  # looked up each time, so that a test can patch it
        )
        proofs = ProofChecker(nonce_secret(nonce_key), options.now)
        resource = None if metadata is None else Resource(metadata, issuer, audience)
        self._lifecycle = Lifecycle(options)
        self._reader = Reader(options, self._lifecycle)
        self._gate = Gate(self._reader, proofs, public_root(public_url, audience), resource)

    def verify(self, token: str) -> Claims:
        """Checks the algorithm, signature, issuer, audience, use, expiry and revocation of a bearer token.

        Raises Invalid, Expired, Revoked or Stale. It waits for the issuer only at the start, after a freeze or a fork, and
        for a key that it has not seen. On a thread with a running event loop it refuses the token instead: use `averify`.
        """
        return _unbound(run(self._reader.read(token)))

    async def averify(self, token: str) -> Claims:
        """`verify` for asyncio. Waiting takes no thread."""
        return _unbound(await run_async(self._reader.read(token)))

    def start(self) -> "Verifier":
        """Returns once it has the keys and every revocation in force, or raises IssuerError. A closed verifier starts afresh."""
        start = self._lifecycle.open()
        try:
            if start.pending() and on_event_loop():
                warnings.warn("start() holds up the event loop; use `async with verifier`", RuntimeWarning, stacklevel=2)
            while signal := start.pending():
                signal.wait()
        except BaseException:
            start.abandon()
            raise
        if error := start.finish():
            start.follower.join()
            raise error
        return self

    async def astart(self) -> "Verifier":
        """`start` for asyncio."""
        start = self._lifecycle.open()
        try:
            while signal := start.pending():
                await signal.wait_async(None)
        except BaseException:
            start.abandon()
            raise
        if error := start.finish():
            raise error
        return self

    def close(self) -> None:
        """Stops following the issuer, without waiting for it. From then on, every token is Stale."""
        follower = self._lifecycle.follower()
        follower.stop()
        if not on_event_loop():
            follower.join()

    def __enter__(self) -> "Verifier":
        return self.start()

    def __exit__(self, *_: object) -> None:
        self.close()

    async def __aenter__(self) -> "Verifier":
        return await self.astart()

    async def __aexit__(self, *_: object) -> None:
        self.close()


def _unbound(claims: Claims) -> Claims:
    if claims.is_bound:
        raise Invalid(NEEDS_PROOF)
    return claims
