from abc import ABC, abstractmethod
from typing import Generic, TypeVar

from ._claims import ORG_ROLES, ROLES, Claims, OrgRole, Role
from ._gate import Guard
from ._refusal import forbidden, unauthorized
from ._verifier import Verifier

Check = TypeVar("Check")


class Guards(ABC, Generic[Check]):
    """The six guards, as a framework's decorators or dependencies. Each checks the token too, so none can be left open."""

    def __init__(self, verifier: Verifier) -> None:
        self.verifier = verifier
        self._gate = verifier._gate

    @abstractmethod
    def _wrap(self, guard: Guard) -> Check: ...

    def require_role(self, least: Role) -> Check:
        """403 unless the user has this role or a higher one."""
        _must_be_one_of(ROLES, least)
        return self._wrap(Guard(lambda c: c.has_role(least), forbidden("forbidden", f"This needs the role {least} or higher")))

    def require_org_role(self, least: OrgRole) -> Check:
        """`require_role` in the token's organization. The view must still check that what is asked for belongs to `org_id`."""
        _must_be_one_of(ORG_ROLES, least)
        refusal = forbidden("forbidden", f"This needs the organization role {least} or higher")
        return self._wrap(Guard(lambda c: c.has_org_role(least), refusal))

    def require_scope(self, *scopes: str) -> Check:
        """403 unless the token has every one of the scopes."""
        if not all(isinstance(scope, str) for scope in scopes):
            raise ValueError('require_scope takes each scope as a string: require_scope("a", "b")')
        return self._wrap(scope_guard(" ".join(scopes)))

    def require_group(self, *names: str) -> Check:
        """403 unless the user is in at least one of the groups."""
        if not names or not all(isinstance(name, str) and name for name in names):
            raise ValueError("require_group needs at least one name, each a string that is not empty")
        refusal = forbidden("forbidden", "This needs the group " + " or ".join(names))
        return self._wrap(Guard(lambda c: any(map(c.has_group, names)), refusal))

    def require_verified_email(self) -> Check:
        """403 unless the address is verified. MODERATOR and above are exempt, and so are accounts with only a username."""
        return self._wrap(Guard(_is_verified, forbidden("email_not_verified", "Email not verified")))

    def require_mfa(self) -> Check:
        """401 unless the user signed in with two factors, with the challenge of RFC 9470 §3."""
        description = "This needs a sign-in with a second factor"
        return self._wrap(
            Guard(Claims.has_mfa, unauthorized("insufficient_user_authentication", description, ("acr_values", "mfa")))
        )


def scope_guard(needed: str) -> Guard:
    refusal = forbidden("insufficient_scope", f"This needs the scope {needed}", ("scope", needed))
    return Guard(lambda c: set(needed.split()) <= set(c.scopes), refusal)


def _is_verified(claims: Claims) -> bool:
    only_a_username = claims.username is not None and claims.email is None and claims.has_scope("email")
    return claims.email_verified or claims.has_role("MODERATOR") or only_a_username


def _must_be_one_of(known: tuple[str, ...], role: str) -> None:
    if role not in known:
        raise ValueError(f"there is no role {role!r}; use one of {', '.join(known)}")
