"""What a converged fit's own checks may hold against it. Files hold these by name."""

from abm.translation import deferred

SENTENCES = {
    "starts_above_k": deferred(
        "The fit starts the stock at {start:.1f} times its unfished size, so the early fall of the "
        "index is not put down to fishing, and the status may be too hopeful. If it was unfished "
        "then, give --prior first_depletion=0.9:1.1."
    ),
    "msy_unlearnt": deferred(
        "The data say little about MSY: its range is mostly that of its prior."
    ),
    "start_unknown": deferred(
        "The data fit as well if the stock was already depleted in the first year; it would then "
        "end at {stock:.1f} times its size at MSY. If you know how it stood, give --prior "
        "first_depletion=LOW:HIGH, as shares of K."
    ),
    "against_prior": deferred(
        "The estimate of {parameter} lies outside its prior's 95% range, which still pulls on it. "
        "Look for a change in how the data were kept, or give --prior {parameter}=LOW:HIGH."
    ),
    "index_strays": deferred(
        "{index!r} stays above or below the fit for years on end (autocorrelation "
        "{autocorrelation:.2f}). It may not follow the stock, and the ranges may be too narrow."
    ),
    "no_hindcast": deferred(
        "The record is too short to test the fit on years that it has not seen."
    ),
    "poor_hindcast": deferred(
        'On years that it had not seen, the fit predicted the index worse than "the same as last '
        'year" did (MASE {mase:.2f}).'
    ),
    "retrospective": deferred(
        "Fits to fewer years put the last B ÷ B_MSY {rho:+.0%} from where the whole record does "
        "(Mohn's rho), so the latest estimate may move as much."
    ),
    "retrospective_biomass": deferred(
        "Fits to fewer years put the last biomass {rho:+.0%} from where the whole record does "
        "(Mohn's rho), so the stock's size in kg may move as much."
    ),
}
