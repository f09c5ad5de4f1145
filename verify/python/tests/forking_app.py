"""A Flask app for gunicorn, whose verifier starts in the master. Each answer names its worker."""

import os

if os.environ["PATCH_FIRST"]:
    from gevent import monkey

    monkey.patch_all()

import time

from flask import Flask

from mintmark_verify import Verifier, _shift
from mintmark_verify.flask import Auth

_shift.CATCH_UP_PATIENCE = 60
auth = Auth(Verifier(issuer=os.environ["ISSUER"], audience=os.environ["AUDIENCE"]).start())
time.sleep(0.1)  # so that the fork finds the long poll under way

app = Flask(__name__)
auth.protect(app)


@app.get("/")
def hello():
    return auth.claims.subject


@app.after_request
def name_worker(response):
    response.headers["Worker"] = str(os.getpid())
    return response
