import logging
import secrets
import ssl
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import timedelta
from urllib.parse import SplitResult

from ._urls import web_url

_MIN_NONCE_KEY_BYTES = 32


@dataclass(frozen=True, slots=True)
class Options:
    """What the token checks and the follower need. Times are in seconds."""

    issuer: str
    audience: str
    base_url: str
    max_staleness: float
    leeway: float
    ssl_context: ssl.SSLContext | None
    proxy: SplitResult | None = field(repr=False)
    logger: logging.Logger
    now: Callable[[], float]

    def __post_init__(self) -> None:
        if web_url(self.issuer) is None:
            raise ValueError("issuer must be a URL such as https://id.example.com")
        if not isinstance(self.audience, str) or not self.audience:
            raise ValueError("audience is required, as one string: without it, a token for any other API would pass")
        base = web_url(self.base_url)
        if base is None or "@" in base.netloc:
            raise ValueError("base_url, or else issuer, must be a URL such as http://mintmark:8080, with no user")
        if not (self.max_staleness == 0 or self.max_staleness >= 1):
            raise ValueError("max_staleness must be None, or at least a second")
        if not 0 <= self.leeway <= 60:
            raise ValueError("leeway must be from zero to a minute, after which revocations are no longer published")
        if not callable(self.now):
            raise ValueError("now must be a function that returns Unix seconds, such as time.time")


def seconds(name: str, duration: float | timedelta) -> float:
    if isinstance(duration, timedelta):
        return duration.total_seconds()
    if isinstance(duration, bool) or not isinstance(duration, int | float):
        raise ValueError(f"{name} must be a number of seconds, or a timedelta")
    return duration


def proxy_url(proxy: str | None) -> SplitResult | None:
    url = web_url(proxy)
    if proxy and (url is None or url.scheme != "http"):
        raise ValueError("proxy must be a URL such as http://proxy.example.com:3128")
    return url


def nonce_secret(key: bytes | str | None) -> bytes:
    secret = key.encode() if isinstance(key, str) else key
    if not secret:
        return secrets.token_bytes(_MIN_NONCE_KEY_BYTES)
    if len(secret) < _MIN_NONCE_KEY_BYTES:
        raise ValueError("nonce_key must have at least 32 bytes")
    return bytes(secret)


def public_root(public_url: str | None, audience: str) -> str | None:
    """The API's address with no final slash, if it is known.

    It never comes from Host or X-Forwarded-Host: with those, another API that got a token and its proof could replay
    both here under its own name.
    """
    if not public_url:
        url = web_url(audience)
        return f"{url.scheme}://{url.netloc.rpartition('@')[2]}" if url else None
    url = web_url(public_url)
    if url is None or "@" in url.netloc or "?" in public_url or "#" in public_url:
        raise ValueError("public_url must be a URL such as https://api.example.com, with no user, query or fragment")
    return public_url.removesuffix("/")


def must_be(name: str, value: object, *kinds: type) -> None:
    """None stands for the default."""
    if value is not None and not isinstance(value, kinds):
        raise ValueError(f"{name} must be of the type {kinds[0].__name__}, not {type(value).__name__}")
