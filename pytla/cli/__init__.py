"""The `pytla` command: flags in, exit code out."""

from __future__ import annotations

import sys


def run() -> None:
    from pytla.errors import PytlaError
    from pytla.report.console import Display
    from pytla.report.messages import Messages
    from pytla.report.plain import PlainReport
    from pytla.search import check_model
    from pytla.semantics import Request, check_module, check_syntax, load_model
    from pytla.settings import Settings
    from pytla.stack import on_deep_stack
    from pytla.cli.flags import parse_flags

    report = PlainReport(Messages(lambda text: print(text, end="", flush=True)), Display())

    def work() -> int:
        options = parse_flags(sys.argv[1:])
        if options.command == "syntax":
            check_syntax(options.spec)
            return 0
        if options.command == "parse":
            check_module(options.spec, options.libraries)
            return 0
        result = check_model(load_model(options.request()), options.settings(), report)
        report.concluded(result)
        return result.exit_code

    try:
        sys.exit(on_deep_stack(work))
    except PytlaError as error:
        report.failed(error)
        sys.exit(error.exit_code)
