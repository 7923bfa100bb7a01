"""The last step of every command that has a report."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from abm.cli.output import print_json, tell, warn

if TYPE_CHECKING:
    from abm.report.summary import Summary


_BRIEF_WARNINGS = 2


def present(
    summary: Summary, payload: dict[str, Any], as_json: bool, out: Path | None, detail: bool = True
) -> None:
    if out is not None:
        from abm.report.folder import write_folder

        page = write_folder(summary, out)
    if as_json:
        print_json({**payload, "warnings": summary.warnings})
    else:
        from abm.report.terminal import print_summary

        brief = bool(summary.advice) and not detail
        print_summary(summary, brief)
        shown = summary.warnings[: max(_BRIEF_WARNINGS, summary.urgent) if brief else None]
        warn(shown)
        if brief:
            more = len(summary.warnings) - len(shown)
            tell(
                f"--detail prints the rest. Further warnings: {more}."
                if more
                else "--detail prints the rest."
            )
    if out is not None:
        tell(f"Wrote {page}")
