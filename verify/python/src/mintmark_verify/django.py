"""Decorators and middleware for Django, for sync and async views.

Example:
    auth = Auth(Verifier(issuer=..., audience=...))

    @auth.require_role("ADMIN")
    def admin(request):
        return JsonResponse({"sub": auth.claims(request).subject})
"""

import re
from collections.abc import Awaitable, Callable
from functools import wraps
from typing import Protocol, TypeVar, cast
from urllib.parse import unquote

from asgiref.sync import iscoroutinefunction
from django.core.handlers.asgi import ASGIRequest
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.urls import URLPattern, re_path
from django.utils.cache import patch_cache_control
from django.utils.decorators import sync_and_async_middleware

from ._claims import Claims
from ._gate import Guard
from ._guards import Guards
from ._metadata import Answer
from ._refusal import Refused
from ._request import Request
from ._waiting import Steps, run, run_async

__all__ = ["Auth"]

View = TypeVar("View", bound=Callable[..., HttpResponseBase | Awaitable[HttpResponseBase]])


class _Decorator(Protocol):
    def __call__(self, view: View, /) -> View: ...


class Auth(Guards[_Decorator]):
    """`required` and each `require_…` decorate a view function, or the result of `as_view()`.

    Such a view is exempt from Django's CSRF check. It runs only with a token, which a browser never adds by itself.
    """

    def claims(self, request: HttpRequest) -> Claims:
        claims = self._gate.admitted(request.META)
        if claims is None:
            raise RuntimeError("no token has been checked for this request; put @auth.required on the view")
        return claims

    def required(self, view: View) -> View:
        """Lets through only requests with a good token."""
        return self._wrap(None)(view)

    @sync_and_async_middleware
    def middleware(self, get_response: View) -> View:
        """`required` for the whole site. It serves the metadata too."""
        return _behind(self._admit_to_site, get_response)

    @property
    def urls(self) -> list[URLPattern]:
        """The route of the metadata, if the verifier has any, for the root URLconf."""
        resource = self._gate.resource
        if resource is None:
            return []

        def document(request: HttpRequest) -> HttpResponse:
            return _to_response(resource.answer(request.method or ""))

        return [re_path(rf"^{re.escape(unquote(resource.path[1:]))}\Z", _without_session(document))]

    def _wrap(self, guard: Guard | None) -> _Decorator:
        def decorate(view: View, /) -> View:
            if isinstance(view, type):
                raise TypeError(f"decorate {view.__name__}.as_view(), not the class")
            return _without_session(cast("View", wraps(view)(_behind(lambda request: self._admit(request, guard), view))))

        return decorate

    def _admit(self, request: HttpRequest, guard: Guard | None) -> Steps[Answer | None]:
        try:
            yield from self._gate.admit(_received(request), request.META, guard)
        except Refused as refused:
            return refused.answer
        return None

    def _admit_to_site(self, request: HttpRequest) -> Steps[Answer | None]:
        answer = self._gate.document(_received(request)) or (yield from self._admit(request, None))
        if answer is None:
            vars(request)["csrf_processing_done"] = True
        return answer


def _behind(check: Callable[[HttpRequest], Steps[Answer | None]], view: View) -> View:
    """A view of the same kind, sync or async, that sends the check's answer if it has one."""

    def call(request: HttpRequest, /, *args: object, **kwargs: object) -> object:
        answer = run(check(request))
        return _to_response(answer) if answer else _private(view(request, *args, **kwargs))

    async def call_async(request: HttpRequest, /, *args: object, **kwargs: object) -> object:
        answer = await run_async(check(request))
        if answer:
            return _to_response(answer)
        return _private(await cast("Awaitable[object]", view(request, *args, **kwargs)))

    return cast("View", call_async if iscoroutinefunction(view) else call)


def _private(response: object) -> object:
    """Django's cache middleware runs before the check, so it would go on serving an answer to a token that has been revoked."""
    if isinstance(response, HttpResponseBase) and "public" not in response.get("Cache-Control", ""):
        patch_cache_control(response, private=True)
    return response


def _without_session(view: View) -> View:
    """Marks a view for CsrfViewMiddleware and LoginRequiredMiddleware. Before Django 5, `csrf_exempt` made an async one sync."""
    vars(view).update(csrf_exempt=True, login_required=False)
    return view


def _received(request: HttpRequest) -> Request:
    return Request.from_asgi(request.scope) if isinstance(request, ASGIRequest) else Request.from_wsgi(request.META, request.path)


def _to_response(answer: Answer) -> HttpResponse:
    response = HttpResponse(answer.body, status=answer.status, headers=answer.headers)
    if not answer.body:
        del response.headers["Content-Type"]
    return response
