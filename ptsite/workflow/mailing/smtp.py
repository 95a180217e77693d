"""Delivery through the provider's own mail server. No message of this module holds the password."""

import os
import re
import smtplib
import ssl
import sys
import time
from base64 import b64encode
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple, Self
from urllib.parse import quote, unquote, urlsplit

from ptsite.decoding import decode
from ptsite.errors import InputError, Place, printable, refusal
from ptsite.hosts import is_loopback
from ptsite.workflow.git import setting

VARIABLE = "PTSITE_SMTP"
SETTING = "ptsite.mailServer"
"""The key in git's settings. Its address has no password."""
_PORTS = {"smtp": 587, "smtps": 465}
_SECONDS = 60
_EXAMPLE = (
    "Set it as in smtp://user:password@mail.example.org:587, or smtps://… for port 465. "
    "Write @ : / # ? % in the user or password as %40 %3A %2F %23 %3F %25."
)

# Microsoft 365 takes no more, and other servers have like limits.
_MESSAGES_A_MINUTE = 30
_MINUTE = 61
# Microsoft's code for a sign-in that its policy forbids, and RFC 4954's for too weak a mechanism.
_PASSWORDS_ARE_OFF = re.compile(r"\b5\.7\.(139|9)\b|auth\w* is disabled", re.IGNORECASE)
_USE_DRAFTS = (
    "This server takes no such password, however right it is. Leave out --send, and send the "
    "drafts from your mail program."
)


class RefusedAddress(NamedTuple):
    address: str
    reply: str
    is_temporary: bool


Deliver = Callable[[str, Sequence[str], bytes], list[RefusedAddress]]
"""A function that takes the sender, recipients and message, and returns the refused recipients."""


class Undelivered(Exception):
    def __init__(self, reason: str, is_final: bool) -> None:
        super().__init__(reason)
        self.is_final = is_final
        """The connection is gone, so no later message can be sent."""


@dataclass(frozen=True)
class Server:
    scheme: str
    host: str
    port: int
    user: str
    password: str = field(repr=False)

    @classmethod
    def configured(cls, folder: Path) -> Self:
        """Return the server of the variable, or else the one that the desk noted for this clone."""
        if not (text := os.environ.get(VARIABLE, "").strip() or setting(folder, SETTING)):
            raise _refusal("is not set.", _EXAMPLE)
        return cls.at(text)

    @classmethod
    def at(cls, text: str) -> Self:
        """Parse a server's address, with its user and password."""
        with suppress(ValueError):
            url = urlsplit(text)
            # An unescaped / or # would make part of the password the host, which is printed.
            if (
                url.scheme in _PORTS
                and url.hostname
                and not (url.path.strip("/") or url.query or url.fragment)
            ):
                user, password = (unquote(part or "") for part in (url.username, url.password))
                return cls(url.scheme, url.hostname, url.port or _PORTS[url.scheme], user, password)
        raise _refusal("is no address of a mail server.", _EXAMPLE)

    @property
    def address(self) -> str:
        """Return its address with the user, and without the password."""
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{self.scheme}://{self.user and quote(self.user, safe='') + '@'}{host}:{self.port}"

    def with_password(self, password: str) -> Self:
        return replace(self, password=password)

    @contextmanager
    def session(self, earlier: Sequence[float] = ()) -> Iterator[Deliver]:
        """Connect to the server, and yield a function that delivers a message.

        `earlier` are the times of the last messages, which count towards the server's limit.
        """
        connection, times = self._connected(), deque(sorted(earlier), _MESSAGES_A_MINUTE)

        def deliver(sender: str, recipients: Sequence[str], content: bytes) -> list[RefusedAddress]:
            _wait_for_turn(times)
            try:
                refused = connection.sendmail(sender, list(recipients), content)
            except OSError as error:
                is_refusal = isinstance(
                    error, smtplib.SMTPRecipientsRefused | smtplib.SMTPDataError
                )
                raise Undelivered(self._reason(error), not is_refusal) from None
            finally:
                times.append(time.time())
            return [
                RefusedAddress(address, self._replies([(code, reply)]), 400 <= code < 500)
                for address, (code, reply) in refused.items()
            ]

        try:
            yield deliver
        finally:
            with suppress(OSError):
                connection.quit()
            connection.close()

    def _connected(self) -> smtplib.SMTP:
        context, is_local = ssl.create_default_context(), is_loopback(self.host)
        if is_local:
            # Plain text is allowed here, so any certificate is no worse.
            context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
        try:
            if self.scheme == "smtps":
                connection: smtplib.SMTP = smtplib.SMTP_SSL(
                    self.host, self.port, timeout=_SECONDS, context=context
                )
            else:
                connection = smtplib.SMTP(self.host, self.port, timeout=_SECONDS)
                connection.ehlo()
                if connection.has_extn("starttls") or not is_local:
                    connection.starttls(context=context)
            if self.user:
                self._log_in(connection)
        except UnicodeError:
            raise _refusal(
                "has a character that a login cannot carry. Nothing was sent.",
                "Use a user and password in ASCII.",
            ) from None
        except OSError as error:
            remedy = (
                "Check the host and the port. The server must offer TLS, with a valid certificate."
            )
            raise _refusal(
                f"names {self.host}, where nothing was sent: {self._reason(error)}", remedy
            ) from None
        return connection

    def _log_in(self, connection: smtplib.SMTP) -> None:
        try:
            connection.login(self.user, self.password)
        except smtplib.SMTPServerDisconnected:
            raise
        except smtplib.SMTPException as error:
            reply = self._reason(error)
            # Any other error says that the server offers no way to sign in with a password.
            is_refusal = isinstance(error, smtplib.SMTPResponseException)
            remedy = f"Check the user and the password. {_EXAMPLE}"
            if not is_refusal or _PASSWORDS_ARE_OFF.search(reply):
                remedy = _USE_DRAFTS
            elif reply.startswith("4"):
                remedy = "The trouble is the server's, and passing. Try again later."
            connection.close()
            problem = f"names {self.host}, which refused the sign-in, so nothing was sent: {reply}"
            raise _refusal(problem, remedy) from None

    def _reason(self, error: OSError) -> str:
        if isinstance(error, smtplib.SMTPResponseException):
            return self._replies([(error.smtp_code, error.smtp_error)])
        if isinstance(error, smtplib.SMTPRecipientsRefused):
            return self._replies(error.recipients.values())
        return self._told(str(error))

    def _replies(self, replies: Iterable[tuple[int, bytes | str]]) -> str:
        texts = ((code, x if isinstance(x, str) else decode(x).text) for code, x in replies)
        return self._told("; ".join(f"{code} {text}" for code, text in texts))

    def _told(self, said: str) -> str:
        """Return a server's reply as one printable sentence, without the password.

        A server may repeat what it was sent, and a sign-in sends the password in Base64.
        """
        plain = (f"\0{self.user}\0{self.password}", self.password) if self.password else ()
        for secret in (*(b64encode(text.encode()).decode() for text in plain), *plain):
            said = said.replace(secret, "…")
        return printable(" ".join(said.split())).rstrip(".") + "."


def _wait_for_turn(times: deque[float]) -> None:
    # Another computer's clock may be ahead.
    seconds = min(times[0] + _MINUTE - time.time(), _MINUTE) if len(times) == times.maxlen else 0
    if seconds > 0:
        told = f"Waiting {seconds:.0f} s, to keep to {_MESSAGES_A_MINUTE} messages a minute."
        print(told, file=sys.stderr)
        time.sleep(seconds)


def _refusal(problem: str, remedy: str) -> InputError:
    return refusal(Place(Path(VARIABLE)), problem, remedy)
