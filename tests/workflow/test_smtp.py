"""`ptsite mail --send`, against a real server on loopback."""

import contextlib
import email
import socket
import ssl
import time
import types
from datetime import UTC, datetime, timedelta

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from click.testing import CliRunner
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from ptsite.cli import main
from tests.providers import IDS, files_of, roster, run_in, write_provider

pytestmark = pytest.mark.filterwarnings("ignore:Session.login_data")
PASSWORD, IN_A_URL = "s3cr@t/word", "s3cr%40t%2Fword"
SEND = ("mail", "r1", "dispatch", "--send", "--yes")


class Postbox:
    def __init__(self):
        self.delivered, self.refused, self.drops_after = [], set(), None
        self.busy = set()

    async def handle_RCPT(self, server, session, envelope, address, options):
        if len(self.delivered) == self.drops_after:
            server.transport.abort()
        if address in self.refused:
            return f"550 No such user, says {PASSWORD}"
        if address in self.busy:
            return "451 4.7.1 Greylisted"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        assert session.ssl and session.authenticated
        self.delivered.append((envelope.rcpt_tos, email.message_from_bytes(envelope.content)))
        return "250 OK"

    def labs(self):
        return [address[4:-8] for addresses, _ in self.delivered for address in addresses]


def self_signed(path):
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name.from_rfc4514_string("CN=localhost")
    certificate = x509.CertificateBuilder(
        name, name, key.public_key(), 1, now - timedelta(days=1), now + timedelta(days=1)
    ).sign(key, hashes.SHA256())
    pem, pkcs8 = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8
    private = key.private_bytes(pem, pkcs8, serialization.NoEncryption())
    path.write_bytes(certificate.public_bytes(pem) + private)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(path)
    return context


@pytest.fixture
def start(desk, tmp_path_factory, monkeypatch):
    desk.round()
    with contextlib.ExitStack() as servers:

        def started(password=IN_A_URL, tls=True, refusal=None):
            with socket.create_server(("127.0.0.1", 0)) as free:
                port = free.getsockname()[1]
            postbox = Postbox()
            controller = Controller(
                postbox,
                hostname="127.0.0.1",
                port=port,
                ready_timeout=60,
                tls_context=self_signed(tmp_path_factory.mktemp("tls") / "pem") if tls else None,
                authenticator=lambda *given: AuthResult(
                    success=tuple(given[-1]) == (b"desk", PASSWORD.encode()) and not refusal,
                    handled=False,
                    message=refusal,
                ),
            )
            controller.start()
            servers.callback(controller.stop)
            monkeypatch.setenv("PTSITE_SMTP", f"smtp://desk:{password}@127.0.0.1:{port}")
            return postbox

        yield started


def test_each_gets_one_message_over_starttls_after_a_question(desk, start):
    postbox = start()
    with contextlib.chdir(desk.project):
        declined = CliRunner().invoke(main, SEND[:-1], input="n\n")
        assert "Send 8 messages" in declined.output and not postbox.delivered
        assert CliRunner().invoke(main, SEND[:-1], input="y\n").exit_code == 0
    assert "No laboratory is waiting" in desk.does(*SEND).stdout
    assert postbox.labs() == [event["lab"] for event in desk.log("mail")] == list(IDS)
    message = postbox.delivered[0][1]
    assert message["Date"] and message["Message-ID"] and "X-Unsent" not in message
    assert not [name for name, data in files_of(desk.project).items() if b"s3cr" in data]


@pytest.mark.parametrize("password", ["s3cr-wrong", PASSWORD])
def test_a_wrong_or_unescaped_password_sends_nothing_and_is_not_printed(desk, start, password):
    postbox = start(password)
    told = desk.refuses(*SEND)
    assert "PTSITE_SMTP" in told and "s3cr" not in told and "t/word" not in told
    assert not postbox.delivered


@pytest.mark.parametrize(
    ("trouble", "reached"),
    [({"refused": {"lab@bravo.example"}}, 7), ({"drops_after": 3}, 3)],
)
def test_a_second_run_reaches_only_those_that_failed(desk, start, trouble, reached):
    postbox = start()
    vars(postbox).update(trouble)
    result = run_in(desk.project, *SEND)
    assert result.exit_code == 1 and f"Sent {reached} of 8" in result.stdout
    assert "was not sent" in result.stderr and "s3cr" not in result.output
    assert len(desk.log("mail")) == reached
    postbox.refused, postbox.drops_after = set(), None
    desk.does(*SEND)
    assert sorted(postbox.labs()) == list(IDS)


@pytest.mark.parametrize(("tls", "said"), [(False, "STARTTLS"), (True, "certificate verify")])
def test_another_host_needs_tls_and_a_valid_certificate(desk, start, monkeypatch, tls, said):
    monkeypatch.setattr("ptsite.workflow.mailing.smtp.is_loopback", lambda host: False)
    postbox = start(tls=tls)
    assert said in desk.refuses(*SEND) and not postbox.delivered


@pytest.mark.parametrize(
    ("reply", "advice", "never"),
    [
        ("535 5.7.139 Authentication unsuccessful", "Leave out --send", "Check the user"),
        ("535 5.7.8 Bad credentials", "Check the user and the password", "Leave out --send"),
    ],
)
def test_a_refused_sign_in_shows_the_servers_reply(desk, start, reply, advice, never):
    start(refusal=reply)
    told = desk.refuses(*SEND)
    assert reply in told and advice in told and never not in told


def test_an_address_that_was_put_off_is_tried_again_alone(desk, start):
    postbox, register = start(), desk.project / "rounds/laboratories.csv"
    three = b"lab@alpha.example; b@alpha.example; c@alpha.example"
    register.write_bytes(register.read_bytes().replace(b"lab@alpha.example", three))
    postbox.busy, postbox.refused = {"b@alpha.example"}, {"c@alpha.example"}
    result = run_in(desk.project, *SEND)
    assert result.exit_code == 1 and '"b@alpha.example": 451 4.7.1 Greylisted' in result.stderr
    assert '"c@alpha.example": 550 No such user' in result.stderr and "s3cr" not in result.output
    postbox.busy, postbox.delivered = set(), []
    desk.does(*SEND)
    assert [addresses for addresses, _ in postbox.delivered] == [["b@alpha.example"]]
    assert "No laboratory is waiting" in desk.does(*SEND).stdout


def test_no_more_than_thirty_go_in_a_minute_even_over_two_runs(desk, start, monkeypatch):
    postbox, waits = start(), []
    clock = types.SimpleNamespace(
        time=lambda: time.time() + sum(seconds for _, seconds in waits),
        sleep=lambda seconds: waits.append((len(postbox.delivered), seconds)),
    )
    monkeypatch.setattr("ptsite.workflow.mailing.smtp.time", clock)
    names = {f"k{n}": f"Kilo{n}marble" for n in range(32)}
    write_provider(desk.project, names=names)
    for count in (20, 32):
        ids = {lab: str(1000 + n) for n, lab in enumerate(list(names)[:count])}
        desk.round(files={"participants.csv": roster(ids)})
        desk.does(*SEND)
    assert len(postbox.delivered) == 32 and waits[0][0] == 30
    assert 0 < waits[0][1] <= 61
