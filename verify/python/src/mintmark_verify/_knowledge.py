"""What a verifier knows of its issuer. Readers take no lock, and a child process carries on from any point of a write."""

import math
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from ._errors import IssuerError
from ._json import Object, flag, integer, items, text
from ._jws import PublicKey
from ._options import Options

# How long an entry outlives its `until`: the greatest leeway, and as much again for clocks.
_KEEP_PAST = 120
_PRUNE_INTERVAL = 60


class Endpoints(NamedTuple):
    keys: str
    feed: str

    @classmethod
    def read(cls, options: Options, discovery: Object) -> "Endpoints":
        name = text(discovery, "issuer")
        if name != options.issuer:
            raise IssuerError(f"the issuer calls itself {name!r}, not {options.issuer!r}; set issuer to that")
        root = options.issuer.removesuffix("/") + "/"
        found = text(discovery, "jwks_uri"), text(discovery, "revocation_feed_endpoint")
        if not all(address.startswith(root) for address in found):
            raise IssuerError(f"{name} has no jwks_uri or revocation_feed_endpoint of its own; is it Mintmark?")
        return cls(*(f"{options.base_url}/{address.removeprefix(root)}" for address in found))


def read_keys(before: dict[str, PublicKey], jwks: Object) -> dict[str, PublicKey]:
    """A key that has not changed stays the same object, by which the cache knows that its signatures still hold."""
    keys = {}
    for jwk in items(jwks, "keys"):
        if isinstance(jwk, dict) and jwk.get("use") == "sig":
            with suppress(ValueError):  # RFC 7517 §5: a key that is not understood is skipped
                old = before.get(key_id := text(jwk, "kid"))
                keys[key_id] = old if old is not None and old.jwk == jwk else PublicKey.parse(jwk)
    if not keys:
        raise ValueError("it has no signing keys")
    return keys


class Entry(NamedTuple):
    session_id: str
    token_id: str
    key_id: str
    until: int


class Page(NamedTuple):
    cursor: str
    more: bool
    entries: list[Entry]

    @classmethod
    def read(cls, page: Object) -> "Page":
        revoked = items(page, "revoked")
        entries = [
            Entry(text(e, "sid"), text(e, "jti"), text(e, "kid"), integer(e, "until")) for e in revoked if isinstance(e, dict)
        ]
        if not text(page, "cursor") or len(entries) != len(revoked):
            raise ValueError("it did not answer as a revocation feed")
        return cls(text(page, "cursor"), flag(page, "more"), entries)


@dataclass(slots=True)
class Knowledge:
    endpoints: Endpoints | None = None
    # Set once the keys and every revocation in force have been read.
    complete: bool = False

    keys: dict[str, PublicKey] = field(default_factory=dict)
    # By the real clock.
    keys_fetched_at: float = -math.inf
    keys_asked_at: float = -math.inf

    cursor: str = ""
    # From an id to its `until`.
    ended_sessions: dict[str, int] = field(default_factory=dict)
    revoked_tokens: dict[str, int] = field(default_factory=dict)
    # Never forgotten: a stolen key can sign any expiry, and they are few.
    revoked_keys: set[str] = field(default_factory=set)
    # When nothing was last known to be missing.
    current_at: float = -math.inf
    pruned_at: float = -math.inf

    def apply(self, page: Page, now: float) -> None:
        for entry in page.entries:
            if entry.session_id:
                self.ended_sessions[entry.session_id] = max(self.ended_sessions.get(entry.session_id, 0), entry.until)
            elif entry.token_id:
                self.revoked_tokens[entry.token_id] = entry.until
            elif entry.key_id:
                self.revoked_keys.add(entry.key_id)
        self.cursor = page.cursor  # after the entries, or a child could skip some
        if not page.more:
            self.current_at = now
        if now - self.pruned_at >= _PRUNE_INTERVAL:
            self.pruned_at, cutoff = now, now - _KEEP_PAST
            self.ended_sessions = {sid: until for sid, until in self.ended_sessions.items() if until >= cutoff}
            self.revoked_tokens = {jti: until for jti, until in self.revoked_tokens.items() if until >= cutoff}
