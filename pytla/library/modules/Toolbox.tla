---- MODULE Toolbox ----
_TETrace == _fail("_TETrace is not supported: it belongs to the Toolbox's trace explorer")
_TEPosition == _fail("_TEPosition is not supported: it belongs to the Toolbox's trace explorer")
====
