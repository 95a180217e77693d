"""Delivery through the provider's own mail server. No message of this module holds the password."""

import os
import smtplib
import ssl
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self
from urllib.parse import unquote, urlsplit

from ptsite.errors import InputError, Place, printable, refusal
from ptsite.hosts import is_loopback

VARIABLE = "PTSITE_SMTP"
_PORTS = {"smtp": 587, "smtps": 465}
_SECONDS = 60
_EXAMPLE = (
    "Set it as in smtp://user:password@mail.example.org:587, or smtps://… for port 465. "
    "Write @ : / # ? % in the user or password as %40 %3A %2F %23 %3F %25."
)

Deliver = Callable[[str, Sequence[str], bytes], list[str]]
"""From the sender, the recipients and the message to those recipients that were refused."""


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
    def from_environment(cls) -> Self:
        if not (text := os.environ.get(VARIABLE, "").strip()):
            raise _refusal("is not set.", _EXAMPLE)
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

    @contextmanager
    def session(self) -> Iterator[Deliver]:
        connection = self._connected()

        def deliver(sender: str, recipients: Sequence[str], content: bytes) -> list[str]:
            try:
                return list(connection.sendmail(sender, list(recipients), content))
            except OSError as error:
                is_refusal = isinstance(
                    error, smtplib.SMTPRecipientsRefused | smtplib.SMTPDataError
                )
                raise Undelivered(self._reason(error), not is_refusal) from None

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
                connection.login(self.user, self.password)
        except smtplib.SMTPAuthenticationError:
            raise _refusal(
                "has a user or password that the server refused. Nothing was sent.", _EXAMPLE
            ) from None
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

    def _reason(self, error: OSError) -> str:
        answers: list[tuple[int, bytes | str]] = []
        if isinstance(error, smtplib.SMTPResponseException):
            answers = [(error.smtp_code, error.smtp_error)]
        elif isinstance(error, smtplib.SMTPRecipientsRefused):
            answers = list(error.recipients.values())
        said = "; ".join(
            f"{code} {one.decode(errors='replace') if isinstance(one, bytes) else one}"
            for code, one in answers
        ) or str(error)
        return (
            printable(said.replace(self.password, "…") if self.password else said).rstrip(".") + "."
        )


def _refusal(problem: str, remedy: str) -> InputError:
    return refusal(Place(Path(VARIABLE)), problem, remedy)
