"""From the bytes of a .tla or .cfg file to its syntax tree."""
