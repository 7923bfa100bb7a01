"""The last step of every command that has a report."""

from pathlib import Path
from typing import Any

from abm.cli.output import print_json, tell, warn
from abm.translation import say


def present(
    result: Any,
    as_json: bool,
    out: Path | None,
    detail: bool = True,
    written: bool = False,
    adding: bool = False,
) -> None:
    """Unless it is `written` already, the report goes in `out`, which the command holds."""
    from abm.report.show import summary_of

    summary = summary_of(result)
    if out is not None and not written:
        from abm.report.folder import write_folder

        write_folder(summary, out, adding)
    if as_json:
        print_json({**result.to_dict(), "warnings": summary.warnings})
    else:
        from abm.report.terminal import print_summary

        brief = bool(summary.advice) and not detail
        print_summary(summary, brief)
        shown = summary.leading if brief else summary.warnings
        warn(shown)
        if brief:
            more = len(summary.warnings) - len(shown)
            tell(
                say("--detail prints the rest. Further warnings: {more}.", more=more)
                if more
                else say("--detail prints the rest.")
            )
    if out is not None:
        tell(say("Wrote {file}", file=out / "report.html"))
