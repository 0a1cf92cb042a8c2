"""TLA+ values in Python: their forms, order, text and fingerprints."""

from pytla.values.kinds import (
    FALSE,
    TRUE,
    UNSET,
    Boolean,
    Function,
    LazyFunction,
    Missing,
    ModelValue,
    State,
    Value,
    ValueFault,
    function_from,
    pairs_of,
    surely_equal,
)
from pytla.values.lazy import LazySet
from pytla.values.order import Order
from pytla.values.printing import is_record, show

__all__ = [
    "FALSE",
    "TRUE",
    "UNSET",
    "Boolean",
    "Function",
    "LazyFunction",
    "LazySet",
    "Missing",
    "ModelValue",
    "Order",
    "State",
    "Value",
    "ValueFault",
    "function_from",
    "is_record",
    "pairs_of",
    "show",
    "surely_equal",
]
