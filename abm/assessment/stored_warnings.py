"""Wording that fishery files hold and no fit now says, kept so that it is still translated."""

from abm.translation import deferred

STORED = (
    # The first release's dynamic fit.
    deferred(
        "{name}: r and K are not identified. A large, slow stock and a small, fast one fit about "
        "equally well, so the best-fitting values are not estimates."
    ),
    deferred(
        "{name}: the index stays above or below the fit for years on end (autocorrelation "
        "{lagged:.2f}), so the intervals are too narrow."
    ),
    # Why a fishery of one person a boat was not fitted.
    deferred(
        "{fishers:,} fishers cannot fish the {effort:,.0f} days a year that are logged, even going "
        "every week. Check --fishers and --days-per-effort."
    ),
    # The list of influential years, which this takes apart one year at a time.
    deferred("without {year} it is {msy}; {others}"),
)
