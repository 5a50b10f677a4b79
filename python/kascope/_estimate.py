"""Numbers with errors."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Estimate:
    """A value, and one standard error from the scatter between batches. A single batch gives the error None."""

    value: float
    error: float | None

    def __float__(self) -> float:
        return self.value

    def __str__(self) -> str:
        if not self.error:
            return f"{self.value:.4g}"
        decimals = max(0, 1 - math.floor(math.log10(self.error)))
        return f"{self.value:.{decimals}f} ± {self.error:.{decimals}f}"


def estimate_in(fields: Mapping[str, Any], name: str) -> Estimate | None:
    """From the fields NAME and NAME_err of a JSON document."""
    value = fields.get(name)
    return None if value is None else Estimate(value, fields.get(f"{name}_err"))
