"""Which Piracema this is. Runs are joined in one table only if one build made them all."""

import hashlib
from pathlib import Path

# Data, which reach a worker already read. A wheel holds them in the package; a checkout does not.
_DATA = {"params", "experiments"}


def _hash_source(package: Path) -> str:
    digest = hashlib.sha256()
    for names in sorted(path.relative_to(package).parts for path in package.rglob("*.py")):
        # Editors and notebooks leave hidden copies.
        if names[0] not in _DATA and not any(name.startswith(".") for name in names):
            digest.update("/".join(names).encode())
            digest.update(package.joinpath(*names).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]


# Taken at import, since a worker keeps its old code while its files are upgraded.
BUILD = _hash_source(Path(__file__).parents[2])
