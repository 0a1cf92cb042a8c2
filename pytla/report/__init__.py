"""Views of a result, for people and for programs. Each is imported only when it is asked for."""
