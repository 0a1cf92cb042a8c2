"""What folds over sets need, beyond the two that the compiler expands."""

from __future__ import annotations

from pytla.library.context import Context
from pytla.library.sets import set_to_sequence
from pytla.library.table import primitive
from pytla.values import Value


# Computed while compiling, the sequence would be a constant that tells model values apart.
@primitive("tla_set_to_sequence", folds=False)
def in_any_order(context: Context, collection: Value) -> Value:
    """The elements, for a fold whose result is the same in every order and so keeps symmetry."""
    return set_to_sequence(context, collection)
