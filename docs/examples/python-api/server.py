"""An API on FastAPI that accepts Mintmark's tokens, and refuses them within a second of logout.

With a clone of Mintmark beside your project:

    pip install "../mintmark/verify/python[fastapi]" uvicorn
    python server.py
"""

import os
from typing import Annotated

import uvicorn
from fastapi import Depends, FastAPI

from mintmark_verify import Claims, Verifier
from mintmark_verify.fastapi import Auth

issuer = os.environ.get("ISSUER", "http://localhost:8080")
port = int(os.environ.get("PORT", "8081"))

# DPoP proofs name the address that clients call, which here is not the audience.
auth = Auth(Verifier(issuer=issuer, audience=os.environ.get("AUDIENCE", issuer), public_url=f"http://localhost:{port}"))

app = FastAPI(lifespan=auth.lifespan)
auth.install(app)


@app.get("/hello")
async def hello(claims: Annotated[Claims, Depends(auth)]) -> dict[str, str | None]:
    return {"sub": claims.subject, "email": claims.email}


@app.get("/admin")
async def admin(claims: Annotated[Claims, Depends(auth.require_role("ADMIN"))]) -> dict[str, str | None]:
    return {"sub": claims.subject, "email": claims.email, "role": claims.role}


if __name__ == "__main__":
    uvicorn.run(app, host="127.0.0.1", port=port)
