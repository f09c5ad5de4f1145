"""Measures the verifier beside bare PyJWT, on one thread.

It reads {"issuer", "audience", "tokens"} on stdin, and prints tokens a second for new tokens and for a repeated one.
"""

import json
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import jwt

from mintmark_verify import Verifier

TURN = 50
# For each of the two comparisons.
SECONDS = 3.0


@dataclass
class Meter:
    check: Callable[[str], object]
    tokens: int = 0
    seconds: float = 0

    def take_turn(self, tokens: Sequence[str]) -> None:
        check, began = self.check, time.perf_counter()
        for token in tokens:
            check(token)
        self.seconds += time.perf_counter() - began
        self.tokens += len(tokens)


def main() -> None:
    job = json.load(sys.stdin)
    issuer, audience, tokens = job["issuer"], job["audience"], job["tokens"]
    if len(tokens) < 2 or len(set(tokens)) != len(tokens):
        sys.exit("the tokens must be several, and distinct")
    repeated = tokens.pop()
    jwk = jwt.PyJWKClient(issuer.removesuffix("/") + "/.well-known/jwks.json").get_signing_key_from_jwt(repeated)
    key, algorithms = jwk.key, [jwk.algorithm_name]

    def bare(token: str) -> object:
        return jwt.decode(token, key, algorithms, issuer=issuer, audience=audience)

    with Verifier(issuer=issuer, audience=audience) as verifier:
        meters = {
            "bare_new": Meter(bare),
            "verify_new": Meter(verifier.verify),
            "bare_repeated": Meter(bare),
            "verify_repeated": Meter(verifier.verify),
        }
        bare(repeated)
        verifier.verify(repeated)

        deadline = time.monotonic() + SECONDS
        for first in range(0, len(tokens), TURN):
            meters["bare_new"].take_turn(tokens[first : first + TURN])
            meters["verify_new"].take_turn(tokens[first : first + TURN])
            if time.monotonic() > deadline:
                break

        # Each request brings the token as a new string, whose hash is not known yet. The faster side gets more of them, so
        # that both turns are about as long, and as likely to lose the processor.
        raw, deadline = repeated.encode(), time.monotonic() + SECONDS
        while time.monotonic() < deadline:
            meters["bare_repeated"].take_turn([raw.decode() for _ in range(TURN)])
            meters["verify_repeated"].take_turn([raw.decode() for _ in range(40 * TURN)])

    print(json.dumps({name: round(meter.tokens / meter.seconds) for name, meter in meters.items()}))


if __name__ == "__main__":
    main()
