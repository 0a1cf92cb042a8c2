"""The intermediate form: from a model to planned, optimised routines that an engine can spell."""
