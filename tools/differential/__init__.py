"""Random specs, checked in several ways that must agree."""
