"""The engines: each turns a program into running code, and expands states in batches."""
