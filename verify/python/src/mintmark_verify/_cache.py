from typing import NamedTuple

from ._claims import Claims
from ._jws import PublicKey
from ._waiting import ProcessLock

# For each of the two generations.
MAX_TOKENS = 5_000
MAX_BYTES = 4 << 20


class Checked(NamedTuple):
    """A token whose signature and fixed claims are good, with what has to be checked again each time."""

    claims: Claims
    key_id: str
    key: PublicKey
    expires_at: int
    session_id: str
    token_id: str


class Cache:
    """Tokens that passed lately, in two generations. One that is used moves to the newer, and a full newer replaces the older."""

    def __init__(self) -> None:
        self._lock = ProcessLock()
        self._newer: dict[str, Checked] = {}
        self._older: dict[str, Checked] = {}
        self._bytes = 0

    def get(self, token: str) -> Checked | None:
        return self._newer.get(token) or self._older.get(token)

    def keep(self, token: str, checked: Checked) -> None:
        if self._newer.get(token) is checked:
            return
        with self._lock:
            if len(self._newer) >= MAX_TOKENS or self._bytes + len(token) > MAX_BYTES:
                self._older, self._newer = self._newer, {}
                self._bytes = 0
            self._bytes += len(token)
            self._newer[token] = checked
