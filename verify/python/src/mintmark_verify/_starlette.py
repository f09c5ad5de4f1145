from starlette.responses import Response

from ._metadata import Answer


def to_response(answer: Answer) -> Response:
    return Response(answer.body, answer.status, answer.headers)
