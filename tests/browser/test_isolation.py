"""Tests take one browser context in turn, and none may find what another has stored."""

STORE = "localStorage.key1 = sessionStorage.key1 = 'kept'; document.cookie = 'key1=kept'"
STORED = "[localStorage.length, sessionStorage.length, document.cookie]"


def test_a_lent_tab_finds_nothing_of_the_one_before(warm_context, host, tmp_path):
    (tmp_path / "index.html").write_text("<title>A page</title>", "utf-8")
    address = host(tmp_path)
    for _ in range(2):
        with warm_context.lent({"width": 400, "height": 400}) as page:
            page.goto(address)
            assert page.evaluate(STORED) == [0, 0, ""]
            page.evaluate(STORE)
            assert page.evaluate(STORED) == [1, 1, "key1=kept"]
