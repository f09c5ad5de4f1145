"""Dependencies for FastAPI.

Example:
    auth = Auth(Verifier(issuer=..., audience=...))
    app = FastAPI(lifespan=auth.lifespan)
    auth.install(app)

    @app.get("/admin", dependencies=[Depends(auth.require_role("ADMIN"))])
    async def admin(claims: Annotated[Claims, Depends(auth)]): ...
"""

from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from typing import Annotated, NoReturn, Protocol

from fastapi import Depends, FastAPI, HTTPException, Response
from fastapi.openapi.models import HTTPBearer
from fastapi.requests import HTTPConnection
from fastapi.security import SecurityScopes
from fastapi.security.base import SecurityBase
from starlette.types import ASGIApp, Receive, Scope, Send

from ._claims import Claims
from ._gate import Gate, Guard
from ._guards import Guards, scope_guard
from ._metadata import Answer
from ._refusal import Refused
from ._request import Request
from ._starlette import to_response
from ._verifier import Verifier
from ._waiting import run_async

__all__ = ["Auth"]


class _Dependency(Protocol):
    """It takes only keywords, as `Auth` does. Used as a decorator it then fails, where it would have left the route open."""

    async def __call__(self, *, claims: Claims) -> Claims: ...


class Auth(Guards[_Dependency], SecurityBase):
    """A dependency that gives the claims of a good token, and refuses any other request. So is each `require_…`."""

    def __init__(self, verifier: Verifier, *, scheme_name: str = "Mintmark") -> None:
        super().__init__(verifier)
        self.scheme_name = scheme_name
        self.model = HTTPBearer(bearerFormat="JWT", description="An access token from Mintmark")
        for name in vars(Guards):
            if name.startswith("require_"):
                setattr(self, name, _MustBeCalled(name, getattr(self, name)))

    def install(self, app: FastAPI) -> None:
        """Makes the app word refusals as OAuth does, and serve the metadata. A mounted app needs its own call."""
        app.add_exception_handler(_Refusal, _send_refusal)
        if self._gate.resource is not None:
            app.add_middleware(_ServeMetadata, gate=self._gate)

    @asynccontextmanager
    async def lifespan(self, _app: object) -> AsyncIterator[None]:
        """Starts the verifier before the app serves, and closes it afterwards."""
        async with self.verifier:
            yield

    async def __call__(self, *, connection: HTTPConnection, needed: SecurityScopes) -> Claims:
        guard = scope_guard(needed.scope_str) if needed.scopes else None  # from Security(…, scopes=[…])
        try:
            return await run_async(self._gate.admit(Request.from_asgi(connection.scope), connection.scope, guard))
        except Refused as refused:
            raise _Refusal(refused.answer) from refused

    def _wrap(self, guard: Guard) -> _Dependency:
        async def check(*, claims: Annotated[Claims, Depends(self)]) -> Claims:
            try:
                self._gate.enforce(guard, claims)
            except Refused as refused:
                raise _Refusal(refused.answer) from refused
            return claims

        return check


class _MustBeCalled:
    """`Depends(auth.require_mfa)`, without the call, would only make a guard, and so let everyone through.

    FastAPI reads a dependency's signature when the route is defined. This makes that fail.
    """

    def __init__(self, name: str, make_guard: Callable[..., object]) -> None:
        self._name, self._make_guard = name, make_guard

    def __call__(self, *args: object, **kwargs: object) -> object:
        return self._make_guard(*args, **kwargs)

    @property
    def __signature__(self) -> NoReturn:
        raise TypeError(f"{self._name} makes a dependency, and is not one; write Depends(auth.{self._name}(...))")


class _Refusal(HTTPException):
    """An HTTPException, so that the status and the challenge are right even without `install`."""

    def __init__(self, answer: Answer) -> None:
        super().__init__(answer.status, headers=answer.headers)
        self.answer = answer


async def _send_refusal(_: HTTPConnection, error: Exception) -> Response:
    if not isinstance(error, _Refusal):
        raise error
    return to_response(error.answer)


class _ServeMetadata:
    def __init__(self, app: ASGIApp, gate: Gate) -> None:
        self._app, self._gate = app, gate

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer = self._gate.document(Request.from_asgi(scope)) if scope["type"] == "http" else None
        await (to_response(answer) if answer else self._app)(scope, receive, send)
