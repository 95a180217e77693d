import pytest

from ptsite import InputError
from ptsite.publish import build_site
from tests.providers import FINGERPRINT, SECRET, add_round, link_keys, run_in, write_provider
from tests.support import write_round


@pytest.fixture
def project(tmp_path):
    add_round(write_provider(tmp_path))
    return tmp_path


def use_the_demonstration_secret(project):
    path = project / "rounds/provider.yml"
    path.write_bytes(path.read_bytes().replace(FINGERPRINT.encode(), b"demonstration"))


@pytest.mark.parametrize(
    ("content", "said"), [(None, "is missing"), ("ab" * 32, "break every link"), ("ab", "64 hex")]
)
def test_a_missing_or_wrong_secret_stops_the_build_but_not_a_check(project, content, said):
    (project / ".ptsite-secret").unlink()
    if content:
        (project / ".ptsite-secret").write_text(content)
    result = run_in(project, "build")
    assert (result.exit_code, said in result.output) == (1, True)
    assert not (project / "site").exists()
    assert run_in(project, "check").exit_code == 0


def test_the_variable_takes_precedence(project, monkeypatch):
    links = link_keys(project)
    (project / ".ptsite-secret").write_text("ab" * 32)
    monkeypatch.setenv("PTSITE_SECRET", SECRET.hex() + "\n")
    assert link_keys(project) == links


def test_replacing_the_secret_is_deliberate_and_keeps_the_old_one(project):
    before = link_keys(project)
    assert run_in(project, "secret", "--new").exit_code == 1
    assert link_keys(project) == before
    assert run_in(project, "secret", "--new", "--yes").exit_code == 0
    assert len({*before.values(), *link_keys(project).values()}) == 2 * len(before)
    assert (project / ".ptsite-secret.old-1").read_text() == SECRET.hex()
    assert ".ptsite-secret*" in (project / ".gitignore").read_text()


@pytest.mark.parametrize("visibility", ["participants", "public"])
def test_the_demonstration_secret_guards_no_real_laboratory(project, visibility):
    use_the_demonstration_secret(project)
    add_round(project, visibility=visibility)
    with pytest.raises(InputError, match="ptsite secret --new"):
        build_site(project / "rounds")
    assert run_in(project, "secret", "--new").exit_code == 0
    assert build_site(project / "rounds").sealed


def test_the_demonstration_secret_allows_a_real_public_round_without_a_roster(project):
    use_the_demonstration_secret(project)
    add_round(project, simulated=True)
    write_round(project / "rounds/real")
    assert "rounds/real/fc" in build_site(project / "rounds").pages


def test_sample_links_are_refused_under_a_real_secret(tmp_path):
    write_provider(tmp_path, extra="sample_links: {alpha: Look}\n")
    with pytest.raises(InputError, match="would publish private links"):
        build_site(tmp_path / "rounds")


def test_a_public_repository_may_hold_simulated_rounds_only(project):
    result = run_in(project, "build", "--public-source")
    assert (result.exit_code, "Make the repository private" in result.output) == (1, True)
    add_round(project, simulated=True)
    assert run_in(project, "build", "--public-source").exit_code == 0
