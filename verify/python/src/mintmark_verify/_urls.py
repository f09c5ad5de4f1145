"""URLs in the forms that DPoP and resource metadata compare, spelled as Mintmark's other verifiers spell them."""

import re
from urllib.parse import SplitResult, quote, unquote_to_bytes, urlsplit

_CONTROL = re.compile(r"^ |[\x00-\x1f\x7f\ud800-\udfff]")
_BAD_ESCAPE = re.compile(r"%(?![0-9A-Fa-f]{2})")
_ESCAPED_PATH = re.compile(rb"[\w\-.~!$&'()*+,;=:@\[\]%/]*")
_ORIGIN = re.compile(rb"^[A-Za-z][A-Za-z0-9+.-]*://[^/?]*")


def web_url(address: object) -> SplitResult | None:
    """None for what is not an absolute http or https URL."""
    if not isinstance(address, str) or _CONTROL.search(address):  # urlsplit would drop some of those
        return None
    try:
        url = urlsplit(address)
        _ = url.port  # raises for one that is no number
    except ValueError:
        return None
    broken = " " in url.netloc or _BAD_ESCAPE.search(f"{url.path}#{url.fragment}")
    return url if url.scheme in ("http", "https") and url.hostname and not broken else None


def escape_path(plain: str | bytes) -> str:
    return quote(plain, safe="$&+,/:;=@")


def escaped_path(path: bytes) -> str:
    """Keeps a path as it was written, if that is a valid way to write it."""
    if _ESCAPED_PATH.fullmatch(path) and not _BAD_ESCAPE.search(path.decode()):
        return path.decode()
    return escape_path(unquote_to_bytes(path))


def target_path(target: bytes) -> str:
    """The path in a request line. A host there is the sender's choice, and is dropped."""
    return "/" + escaped_path(_ORIGIN.sub(b"", target).partition(b"?")[0]).removeprefix("/")


def normal(address: str) -> str | None:
    """A URL without its query, in the form in which equivalent ones are the same (RFC 3986 §6.2.2 and §6.2.3)."""
    url = web_url(address)
    if url is None or "@" in url.netloc:
        return None
    host = url.netloc.lower().removesuffix(":443" if url.scheme == "https" else ":80")
    segments = escaped_path(url.path.encode()).split("/")  # apart, because %2F is not a slash
    path = "/".join(quote(unquote_to_bytes(segment), safe="$&+=:@") for segment in segments)
    return f"{url.scheme}://{host}/{path.removeprefix('/')}"
