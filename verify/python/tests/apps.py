"""The same API in each framework. Every route answers with the claims, and those under /v1 are behind a mount."""

from contextlib import contextmanager
from typing import Annotated

import django
import fastapi
import flask
from django.conf import settings
from django.core.handlers.asgi import ASGIHandler
from django.core.handlers.wsgi import WSGIHandler
from django.http import JsonResponse
from django.test import override_settings
from django.urls import path
from werkzeug.middleware.dispatcher import DispatcherMiddleware

import mintmark_verify.django
import mintmark_verify.fastapi
import mintmark_verify.flask
from mintmark_verify import Claims
from servers import asgi_server, wsgi_server

settings.configure(ALLOWED_HOSTS=["*"], MIDDLEWARE=["django.middleware.csrf.CsrfViewMiddleware"], SECRET_KEY="test")
django.setup()

METHODS = ["GET", "POST"]


def guards(auth):
    return {
        "admin": [auth.require_role("ADMIN")],
        "org": [auth.require_org_role("member")],
        "scope": [auth.require_scope("a", "b")],
        "group": [auth.require_group("staff", "ops")],
        "verified": [auth.require_verified_email()],
        "mfa": [auth.require_mfa()],
        "both": [auth.require_role("ADMIN"), auth.require_scope("a")],
    }


def decorated(view, decorators):
    for decorator in decorators:
        view = decorator(view)
    return view


def fastapi_api(verifier):
    auth, app, mounted = mintmark_verify.fastapi.Auth(verifier), fastapi.FastAPI(), fastapi.FastAPI()

    def show(claims: Annotated[Claims, fastapi.Depends(auth)]):
        return dict(claims)

    app.add_api_route("/hello", show, methods=METHODS)
    for name, checks in guards(auth).items():
        app.add_api_route(f"/{name}", show, methods=METHODS, dependencies=[fastapi.Depends(check) for check in checks])
    mounted.add_api_route("/{rest:path}", show)
    app.mount("/v1", mounted)
    auth.install(app)
    auth.install(mounted)
    return asgi_server(app)


def flask_api(verifier):
    auth, app, mounted = mintmark_verify.flask.Auth(verifier), flask.Flask("app"), flask.Flask("mounted")

    def show(**_):
        return dict(auth.claims)

    async def show_async():
        return show()

    app.add_url_rule("/hello", "hello", auth.required(show_async), methods=METHODS)
    for name, checks in guards(auth).items():
        app.add_url_rule(f"/{name}", name, decorated(show, checks), methods=METHODS)
    mounted.add_url_rule("/<path:rest>", "any", show)
    auth.init_app(app)
    auth.protect(mounted)
    return wsgi_server(DispatcherMiddleware(app, {"/v1": mounted}))


@contextmanager
def django_site(urlpatterns, asgi, **changed):
    urlconf = type("URLConf", (), {"urlpatterns": urlpatterns})
    with (
        override_settings(ROOT_URLCONF=urlconf, **changed),
        asgi_server(ASGIHandler()) if asgi else wsgi_server(WSGIHandler()) as port,
    ):
        yield port


def django_api(verifier, asgi):
    auth = mintmark_verify.django.Auth(verifier)

    def show(request, **_):
        return JsonResponse(dict(auth.claims(request)))

    async def show_async(request):
        return show(request)

    routes = [path(name, decorated(show_async if asgi else show, checks)) for name, checks in guards(auth).items()]
    routes += [path("hello", auth.required(show if asgi else show_async)), path("v1/<path:rest>", auth.required(show))]
    return django_site(routes + auth.urls, asgi)


APIS = {
    "fastapi": fastapi_api,
    "flask": flask_api,
    "django-wsgi": lambda verifier: django_api(verifier, asgi=False),
    "django-asgi": lambda verifier: django_api(verifier, asgi=True),
}
