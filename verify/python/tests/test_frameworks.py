"""What is particular to each framework."""

from typing import Annotated

import fastapi
import flask
import pytest
from django.http import HttpResponse
from django.test import Client, RequestFactory
from django.test.utils import override_settings
from django.urls import path
from django.views import View
from django.views.decorators.cache import cache_page
from fastapi.testclient import TestClient
from starlette.testclient import WebSocketDenialResponse

import mintmark_verify.django
import mintmark_verify.fastapi
import mintmark_verify.flask
from apps import django_site
from mintmark_verify import Claims, Metadata
from mintmark_verify.testing import AUDIENCE, DPoPKey
from servers import bearer, send
from standin import KEYS, verdict


def test_guards_that_cannot_work(make):
    auth = mintmark_verify.flask.Auth(make())
    for guard, arguments, want in [
        (auth.require_role, ["admin"], "use one of USER"),
        (auth.require_org_role, ["ADMIN"], "use one of viewer"),
        (auth.require_group, [], "at least one name"),
        (auth.require_group, ["a", ""], "at least one name"),
        (auth.require_group, [["a"]], "at least one name"),
        (auth.require_scope, [["a"]], "as a string"),
        (auth.require_scope, [print], "as a string"),
    ]:
        with pytest.raises(ValueError, match=want):
            guard(*arguments)


@pytest.fixture
def fastapi_app(make):
    auth = mintmark_verify.fastapi.Auth(make())
    app = fastapi.FastAPI(lifespan=auth.lifespan)

    @app.get("/admin")
    async def admin(claims: Annotated[Claims, fastapi.Depends(auth.require_role("ADMIN"))]):
        return claims.subject

    @app.websocket("/live")
    async def live(socket: fastapi.WebSocket, claims: Annotated[Claims, fastapi.Depends(auth)]):
        await socket.accept()
        await socket.send_text(claims.subject)

    return auth, app


def test_fastapi_shows_the_scheme_in_openapi(fastapi_app):
    document = fastapi_app[1].openapi()
    assert document["components"]["securitySchemes"]["Mintmark"].items() >= {"type": "http", "scheme": "bearer"}.items()
    operation = document["paths"]["/admin"]["get"]
    assert (operation["security"], operation.get("parameters"), operation.get("requestBody")) == ([{"Mintmark": []}], None, None)


def test_fastapi_refuses_even_without_install_and_closes_with_the_app(issuer, fastapi_app):
    auth, app = fastapi_app
    with TestClient(app) as client:
        assert issuer.asked(KEYS)
        assert client.get("/admin").headers["WWW-Authenticate"] == "Bearer"
        assert client.get("/admin", headers=bearer(issuer.token())).status_code == 403
        assert client.get("/admin", headers=bearer(issuer.token(sub="ada", role="ADMIN"))).json() == "ada"
    assert verdict(auth.verifier, issuer.token()) == "stale"


def test_fastapi_refuses_a_guard_that_was_not_called(fastapi_app):
    auth, app = fastapi_app
    for forgotten in (auth.require_mfa, auth.require_verified_email, auth.require_role):
        with pytest.raises(TypeError, match="makes a dependency, and is not one"):
            app.add_api_route("/open", lambda: "secret", dependencies=[fastapi.Depends(forgotten)])


def test_fastapi_guards_read_overridden_claims(fastapi_app):
    auth, app = fastapi_app
    roles = iter(["ADMIN", "USER"])
    app.dependency_overrides[auth] = lambda: Claims({"sub": "ada", "role": next(roles)})
    assert [TestClient(app).get("/admin").status_code for _ in range(2)] == [200, 403]


def test_fastapi_websockets(issuer, fastapi_app):
    auth, app = fastapi_app
    auth.install(app)
    with TestClient(app).websocket_connect("/live", headers=bearer(issuer.token(sub="ada"))) as socket:
        assert socket.receive_text() == "ada"
    with pytest.raises(WebSocketDenialResponse) as denied, TestClient(app).websocket_connect("/live"):
        pass
    assert denied.value.status_code == 401


def test_flask_protects_a_blueprint_but_not_its_preflights(issuer, make):
    auth, app, api = mintmark_verify.flask.Auth(make()), flask.Flask("app"), flask.Blueprint("api", "api")
    other = mintmark_verify.flask.Auth(make(audience="other"))
    api.add_url_rule("/orders", "orders", lambda: auth.claims.subject)
    api.add_url_rule("/own", "own", lambda: "secret", methods=["OPTIONS"])
    api.add_url_rule("/other", "other", other.required(lambda: "secret"))
    app.add_url_rule("/open", "open", lambda: auth.claims.subject)
    auth.protect(api)
    app.register_blueprint(api)
    app.testing, client, headers = True, app.test_client(), bearer(issuer.token(sub="ada"))
    assert client.get("/orders", headers=headers).text == "ada"
    replies = client.get("/orders"), client.options("/orders"), client.options("/own"), client.get("/other", headers=headers)
    assert [reply.status_code for reply in replies] == [401, 200, 401, 401]
    with pytest.raises(RuntimeError, match="no token has been checked"):
        client.get("/open", headers=headers)


middleware = None


@pytest.mark.parametrize("asgi", [False, True])
def test_djangos_middleware_covers_the_site(issuer, make, monkeypatch, asgi):
    auth = mintmark_verify.django.Auth(make(metadata=Metadata()))
    monkeypatch.setitem(globals(), "middleware", auth.middleware)
    routes = [path("", lambda request: HttpResponse(auth.claims(request).subject))]
    with django_site(routes, asgi, MIDDLEWARE=["django.middleware.csrf.CsrfViewMiddleware", f"{__name__}.middleware"]) as port:
        assert send(port, "/", bearer(issuer.token(sub="ada")), "POST").body == b"ada"
        assert send(port, "/", method="POST").status == 401
        assert send(port, "/.well-known/oauth-protected-resource").json()["resource"] == AUDIENCE


def test_djangos_class_based_views_and_csrf(issuer, make):
    auth = mintmark_verify.django.Auth(make())

    class Orders(View):
        async def post(self, request):
            return HttpResponse(auth.claims(request).subject)

    with pytest.raises(TypeError, match=r"Orders.as_view\(\)"):
        auth.required(Orders)
    view, key = Orders.as_view(), DPoPKey()
    routes = [path("a b", auth.required(view)), path("open", view)]
    token, client = issuer.token(sub="ada", cnf=key.confirmation), Client(enforce_csrf_checks=True)
    with override_settings(ROOT_URLCONF=type("URLConf", (), {"urlpatterns": routes})):
        assert client.post("/a%20b", headers=key.headers("POST", AUDIENCE + "/a%20b", token)).content == b"ada"
        assert client.post("/open", headers=bearer(issuer.token())).status_code == 403


def test_fastapi_enforces_the_scopes_of_security(issuer, verifier):
    auth, app = mintmark_verify.fastapi.Auth(verifier), fastapi.FastAPI()
    auth.install(app)
    app.get("/plain", dependencies=[fastapi.Depends(auth), fastapi.Security(auth, scopes=["a", "b"])])(lambda: 1)
    app.get("/guarded", dependencies=[fastapi.Security(auth.require_role("USER"), scopes=["a", "b"])])(lambda: 1)
    for route in ("/plain", "/guarded"):
        answers = [
            TestClient(app).get(route, headers={"Authorization": f"Bearer {issuer.token(scope=scope)}"}) for scope in ("b a", "a")
        ]
        assert [answer.status_code for answer in answers] == [200, 403]
        assert answers[1].headers["WWW-Authenticate"] == 'Bearer error="insufficient_scope", scope="a b"'


def test_a_fastapi_dependency_is_no_decorator(verifier):
    auth = mintmark_verify.fastapi.Auth(verifier)
    for dependency in (auth, auth.require_role("ADMIN")):
        with pytest.raises(TypeError):
            dependency(lambda: "a route")


def test_djangos_cache_keeps_no_answer_to_a_token(issuer, verifier):
    auth, token = mintmark_verify.django.Auth(verifier), issuer.token()
    cached = cache_page(600)(auth.required(lambda _: HttpResponse("secret")))
    shared = auth.required(lambda _: HttpResponse(headers={"Cache-Control": "public"}))

    def request():
        return RequestFactory().get("/", HTTP_AUTHORIZATION=f"Bearer {token}")

    assert (cached(request()).status_code, shared(request())["Cache-Control"]) == (200, "public")
    issuer.revoke(token, verifier)
    assert cached(request()).status_code == 401
