"""When two typed names are one."""


def folded(name: str | None) -> str:
    """Letter case and spaces do not tell two methods, schemes or levels apart."""
    return "".join((name or "").casefold().split())
