"""A probe API for the table of verifiers: python api.py fastapi|flask|django

It reads PORT, ISSUER and AUDIENCE, and optionally BASE_URL, PUBLIC_URL, MAX_STALENESS, NONCE_KEY and METADATA_SCOPES.
Each route answers with the token's claims. FastAPI and Django run under uvicorn, and Flask under gunicorn --preload.
"""

import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeVar

from mintmark_verify import Claims, Metadata, Verifier

if TYPE_CHECKING:
    from django.urls import URLPattern
    from flask import Flask
    from starlette.types import ASGIApp

    from mintmark_verify._guards import Guards

Check = TypeVar("Check")

urlpatterns: "list[URLPattern]" = []


def started_verifier() -> Verifier:
    env = os.environ
    scopes = env.get("METADATA_SCOPES")
    return Verifier(
        issuer=env["ISSUER"],
        audience=env["AUDIENCE"],
        base_url=env.get("BASE_URL"),
        public_url=env.get("PUBLIC_URL"),
        max_staleness=float(env.get("MAX_STALENESS") or 0),
        nonce_key=env.get("NONCE_KEY"),
        metadata=Metadata(name="Probe", scopes=scopes.split()) if scopes else None,
    ).start()


def guarded_routes(auth: "Guards[Check]") -> dict[str, Check]:
    return {
        "admin": auth.require_role("ADMIN"),
        "org": auth.require_org_role("admin"),
        "scope": auth.require_scope("orders.read"),
        "group": auth.require_group("staff"),
        "verified": auth.require_verified_email(),
        "mfa": auth.require_mfa(),
    }


def fastapi_app() -> "ASGIApp":
    from fastapi import Depends, FastAPI
    from fastapi.responses import JSONResponse

    from mintmark_verify.fastapi import Auth

    auth, app = Auth(started_verifier()), FastAPI()
    auth.install(app)

    async def show(claims: Annotated[Claims, Depends(auth)]) -> JSONResponse:
        return JSONResponse(dict(claims))

    app.add_api_route("/hello", show, methods=["GET", "POST"])
    for name, guard in guarded_routes(auth).items():
        app.add_api_route(f"/{name}", show, methods=["GET", "POST"], dependencies=[Depends(guard)])
    return app


def flask_app() -> "Flask":
    from flask import Flask, Response, jsonify

    from mintmark_verify.flask import Auth

    auth, app = Auth(started_verifier()), Flask(__name__)
    auth.init_app(app)

    def show() -> Response:
        return jsonify(dict(auth.claims))

    app.add_url_rule("/hello", "hello", auth.required(show), methods=["GET", "POST"])
    for name, guard in guarded_routes(auth).items():
        app.add_url_rule(f"/{name}", name, guard(show), methods=["GET", "POST"])
    return app


def django_app() -> "Callable[..., object]":
    from django.conf import settings
    from django.core.asgi import get_asgi_application
    from django.http import HttpRequest, JsonResponse
    from django.urls import path

    from mintmark_verify.django import Auth

    settings.configure(ROOT_URLCONF=__name__, ALLOWED_HOSTS=["*"], MIDDLEWARE=["django.middleware.csrf.CsrfViewMiddleware"])
    auth = Auth(started_verifier())

    def show(request: HttpRequest) -> JsonResponse:
        return JsonResponse(dict(auth.claims(request)))

    async def show_async(request: HttpRequest) -> JsonResponse:
        return show(request)

    urlpatterns.extend([*auth.urls, path("hello", auth.required(show_async))])
    urlpatterns.extend(path(name, guard(show)) for name, guard in guarded_routes(auth).items())
    return get_asgi_application()


def main() -> None:
    framework, port = sys.argv[1] if len(sys.argv) == 2 else "", int(os.environ["PORT"])
    if framework == "flask":
        options = f"--preload --workers 2 --bind 127.0.0.1:{port} --log-level warning --no-control-socket".split()
        here = str(Path(__file__).parent)
        os.execv(sys.executable, [sys.executable, "-m", "gunicorn", *options, "--pythonpath", here, "api:flask_app()"])
    if framework not in ("fastapi", "django"):
        sys.exit(__doc__)
    import uvicorn

    app = fastapi_app() if framework == "fastapi" else django_app()
    uvicorn.run(app, host="127.0.0.1", port=port, log_level="warning", access_log=False, lifespan="off")


if __name__ == "__main__":
    main()
