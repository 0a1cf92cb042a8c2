import pytest

from pytla.result import Observer, Verdict
from pytla.search import check_model
from pytla.semantics import Request, load_model
from pytla.settings import Settings


@pytest.fixture
def check():
    """Checks a module with this body, and returns the result."""

    def run(body, config="", **settings):
        text = f"---- MODULE Root ----\n{body}\n===="
        model = load_model(Request("Root", spec_text=text, config_text=config))
        return check_model(model, Settings(engine="python", workers=1, **settings), Observer())

    return run


@pytest.fixture
def holds(check):
    """Asserts that formulas are true, in order."""

    def run(modules, *formulas, **settings):
        assumptions = "".join(f"\nASSUME {formula}" for formula in formulas)
        result = check(f"EXTENDS {modules}{assumptions}", **settings)
        assert (result.violations, result.verdict) == ([], Verdict.OK)

    return run


@pytest.fixture
def failure(check):
    """The message of an expression that has no value, which must point at the user's text."""

    def run(modules, expression, **settings):
        [violation] = check(
            f"EXTENDS {modules}\nASSUME {{{expression}}} = {{}}", **settings
        ).violations
        assert violation.verdict is Verdict.ERROR
        assert violation.span.text == expression
        return violation.message

    return run
