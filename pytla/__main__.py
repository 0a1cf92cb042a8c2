from pytla.cli import run

run()
