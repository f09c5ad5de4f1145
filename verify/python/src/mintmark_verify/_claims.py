from collections.abc import Iterator, Mapping
from copy import deepcopy
from typing import Literal, get_args

from ._json import JSON, Object, flag, integer, nested, text, texts

Role = Literal["USER", "MODERATOR", "ADMIN", "OPERATOR"]
OrgRole = Literal["viewer", "member", "admin"]

# From lowest to highest.
ROLES: tuple[str, ...] = get_args(Role)
ORG_ROLES: tuple[str, ...] = get_args(OrgRole)

_READERS = (
    (text, ("iss", "sub", "jti", "client_id", "scope", "token_use", "sid", "acr")),
    (text, ("role", "email", "username", "org_id", "org_role", "plan")),
    (integer, ("exp", "iat", "auth_time")),
    (texts, ("amr", "features", "groups")),
    (flag, ("email_verified",)),
)


def audiences(values: Object) -> tuple[str, ...]:
    one = values.get("aud")
    return (one,) if isinstance(one, str) else texts(values, "aud")


def check_types(values: Object) -> None:
    """Raises ValueError if one of Mintmark's own claims has the wrong JSON type."""
    for read, names in _READERS:
        for name in names:
            read(values, name)
    audiences(values)
    text(nested(values, "cnf") or {}, "jkt")
    actor = values
    while actor := nested(actor, "act") or {}:
        text(actor, "sub")
        text(actor, "client_id")


class Claims(Mapping[str, JSON]):
    """Every claim of an access token, by its name in the token. The properties give the common ones a type.

    It cannot be changed, and each list or dict that it gives out is a copy, because requests with the same token share it.
    """

    __slots__ = ("_values",)

    def __init__(self, values: Mapping[str, JSON]) -> None:
        self._values = dict(values)
        check_types(self._values)

    def __getitem__(self, name: str) -> JSON:
        value = self._values[name]
        return deepcopy(value) if isinstance(value, list | dict) else value

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return f"<Claims of {self.subject!r}>"

    @property
    def subject(self) -> str:
        """The user's id, or "client:ID" for client credentials."""
        return text(self._values, "sub")

    @property
    def client_id(self) -> str:
        return text(self._values, "client_id")

    @property
    def expires_at(self) -> int:
        """In Unix seconds."""
        return integer(self._values, "exp")

    @property
    def scopes(self) -> tuple[str, ...]:
        return tuple(text(self._values, "scope").split())

    @property
    def session_id(self) -> str | None:
        return text(self._values, "sid") or None

    @property
    def email(self) -> str | None:
        """It may be unverified."""
        return text(self._values, "email") or None

    @property
    def email_verified(self) -> bool:
        return flag(self._values, "email_verified")

    @property
    def username(self) -> str | None:
        return text(self._values, "username") or None

    @property
    def role(self) -> str | None:
        """One of the four roles, unless the client's own claims replace or remove it."""
        return text(self._values, "role") or None

    @property
    def groups(self) -> tuple[str, ...]:
        return texts(self._values, "groups")

    @property
    def org_id(self) -> str | None:
        """The session's active organization."""
        return text(self._values, "org_id") or None

    @property
    def org_role(self) -> str | None:
        return text(self._values, "org_role") or None

    @property
    def actor(self) -> str | None:
        """The id of the client that got this token in exchange for another of the user's (RFC 8693 §4.1)."""
        return text(nested(self._values, "act") or {}, "client_id") or None

    @property
    def is_bound(self) -> bool:
        """Whether the token is good only with the proof of a key."""
        return self._values.get("cnf") is not None

    def has_scope(self, scope: str) -> bool:
        return scope in self.scopes

    def has_group(self, name: str) -> bool:
        """The name must match exactly, in case too."""
        return name in self.groups

    def has_role(self, least: Role) -> bool:
        """Whether the user has this role or a higher one. It is false for an unknown role."""
        return _at_least(ROLES, self.role, least)

    def has_org_role(self, least: OrgRole) -> bool:
        """`has_role` for the role in the active organization."""
        return _at_least(ORG_ROLES, self.org_role, least)

    def has_mfa(self) -> bool:
        """Whether a user signed in with two factors. It goes by `amr` only for a token with no `acr`."""
        acr = text(self._values, "acr")
        return not self.subject.startswith("client:") and (acr == "mfa" if acr else "mfa" in texts(self._values, "amr"))


def _at_least(ranks: tuple[str, ...], have: str | None, want: str) -> bool:
    return want in ranks and have in ranks[ranks.index(want) :]
