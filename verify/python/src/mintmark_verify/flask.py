"""Decorators for Flask.

Example:
    auth = Auth(Verifier(issuer=..., audience=...))

    @app.get("/admin")
    @auth.require_role("ADMIN")
    def admin():
        return {"sub": auth.claims.subject}
"""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, Protocol, cast

from flask import Blueprint, Flask, Response, current_app, request
from flask.typing import ResponseReturnValue

from ._claims import Claims
from ._gate import Guard
from ._guards import Guards
from ._metadata import Answer
from ._refusal import Refused
from ._request import Request
from ._waiting import run

__all__ = ["Auth"]

P = ParamSpec("P")


class _Decorator(Protocol):
    def __call__(self, view: Callable[P, object], /) -> Callable[P, ResponseReturnValue]: ...


class Auth(Guards[_Decorator]):
    """`required` and each `require_…` decorate a view, sync or async. They go below the route's decorator."""

    @property
    def claims(self) -> Claims:
        """Those of the present request."""
        claims = self._gate.admitted(request.environ)
        if claims is None:
            raise RuntimeError("no token has been checked for this request; put @auth.required below the route's decorator")
        return claims

    def required(self, view: Callable[P, object]) -> Callable[P, ResponseReturnValue]:
        """Lets through only requests with a good token."""
        return self._wrap(None)(view)

    def protect(self, views: Flask | Blueprint) -> None:
        """`required` for every view of an app or a blueprint."""

        @views.before_request
        def require_token() -> Response | None:
            # A browser's preflight has no token. Flask answers it without calling the view.
            if request.method == "OPTIONS" and getattr(request.url_rule, "provide_automatic_options", False):
                return None
            return self._document() or self._refusal(None)

    def init_app(self, app: Flask) -> None:
        """Serves the metadata, if the verifier has any."""
        if self._gate.resource is not None:
            app.before_request(self._document)

    def _wrap(self, guard: Guard | None) -> _Decorator:
        def decorate(view: Callable[P, object], /) -> Callable[P, ResponseReturnValue]:
            @wraps(view)
            def guarded(*args: P.args, **kwargs: P.kwargs) -> ResponseReturnValue:
                return self._refusal(guard) or cast("ResponseReturnValue", current_app.ensure_sync(view)(*args, **kwargs))

            return guarded

        return decorate

    def _document(self) -> Response | None:
        answer = self._gate.document(_received())
        return _to_response(answer) if answer else None

    def _refusal(self, guard: Guard | None) -> Response | None:
        try:
            run(self._gate.admit(_received(), request.environ, guard))
        except Refused as refused:
            return _to_response(refused.answer)
        return None


def _received() -> Request:
    return Request.from_wsgi(request.environ, request.root_path + request.path)


def _to_response(answer: Answer) -> Response:
    response = Response(answer.body, answer.status, answer.headers)
    if not answer.body:
        del response.headers["Content-Type"]
    return response
