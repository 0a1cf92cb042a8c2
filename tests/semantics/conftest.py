import pytest

from pytla.semantics import Request, load_model, load_scope, terms


def _request(root, config="", modules=None, **options):
    bodies = {"Root": root, **(modules or {})}
    files = {
        f"{name}.tla": f"---- MODULE {name} ----\n{body}\n====" for name, body in bodies.items()
    }
    return Request("Root", config_text=config, files=files, **options)


def _show(term):
    if isinstance(term, terms.Literal):
        return repr(term.value)
    if isinstance(term, terms.ModelValueTerm):
        return f"${term.name}"
    if isinstance(term, terms.OperatorArgument):
        return f"&{term.symbol.name}"
    if isinstance(term, terms.Within):
        bindings = ", ".join(f"{symbol.name} := {_show(value)}" for symbol, value in term.bindings)
        return f"{_show(term.body)} with {bindings}"
    name = term.symbol.name if isinstance(term, terms.Use) else term.name
    return f"{name}({', '.join(map(_show, term.arguments))})" if term.arguments else name


@pytest.fixture
def load():
    """Loads a model from the bodies of its modules."""
    return lambda *arguments, **options: load_model(_request(*arguments, **options))


@pytest.fixture
def scope():
    """As `load`, but gives the scope."""
    return lambda *arguments, **options: load_scope(_request(*arguments, **options))


@pytest.fixture
def show():
    """Writes a term in prefix notation."""
    return _show
