"""What keeps other sites, and other users of this computer, away from the desk."""

import hmac
import secrets
from dataclasses import dataclass, field

from flask import Flask, Response, abort, redirect, request
from werkzeug.wrappers import Response as AnyResponse

HOST = "127.0.0.1"
# Plotly styles its charts inline. The browser's own viewer shows a PDF as an object.
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; font-src 'self'; "
    "img-src 'self' data: blob:; connect-src 'self'; object-src 'self'; form-action 'self'; "
    "base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": _POLICY,
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}


@dataclass
class Guards:
    port: int
    key: str = field(default_factory=secrets.token_urlsafe)
    _once: list[str] = field(default_factory=list)
    _salt: bytes = field(default_factory=secrets.token_bytes)

    @property
    def origin(self) -> str:
        return f"http://{HOST}:{self.port}"

    @property
    def address(self) -> str:
        return f"{self.origin}/?key={self.key}"

    def address_for_once(self) -> str:
        """Return an address that works once, since others can read a browser's command line."""
        self._once.append(secrets.token_urlsafe())
        return f"{self.origin}/?key={self._once[-1]}"

    def token(self, path: str) -> str:
        """Return the token of the form that is sent to this path."""
        return hmac.new(self._salt, path.encode(errors="replace"), "sha256").hexdigest()

    def protect(self, app: Flask) -> None:
        app.before_request(self._admit)
        app.after_request(_with_headers)

    def _admit(self) -> AnyResponse | None:
        headers = request.headers
        is_own = f"http://{headers.get('Host')}" == self.origin
        if not is_own or headers.get("Origin", self.origin) != self.origin:
            abort(403)
        # A browser shares its cookies among all ports of a host.
        cookie = f"ptsite-desk-{self.port}"
        if request.method == "GET" and request.path == "/" and self._opens(request.args.get("key")):
            response = redirect("/")
            response.set_cookie(cookie, self.key, httponly=True, samesite="Strict")
            return response
        if not _same(request.cookies.get(cookie), self.key):
            abort(403)
        if headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin"):
            abort(403)
        is_change = request.method not in ("GET", "HEAD")
        if is_change and not _same(request.form.get("token"), self.token(request.path)):
            abort(403)
        return None

    def _opens(self, key: str | None) -> bool:
        for once in [once for once in self._once if _same(key, once)]:
            self._once.remove(once)
            return True
        return _same(key, self.key)


def _same(given: str | None, expected: str) -> bool:
    return hmac.compare_digest((given or "").encode(errors="replace"), expected.encode())


def _with_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response
