"""The chapter's results, as printed. From (2.12) on, the merge limit is the content length."""

import cmath
import math


def quoted_optimal_limit(request_rate: float, content_length: float) -> float:
    """The optimum as Section 2.3 evaluates it: (2.8) without its factor 2."""
    return content_length / (1 + math.sqrt(1 + request_rate * content_length))


def transform(load: float, z: complex) -> complex:
    """E z^L by (2.12), with y = exp(-t) in its integral."""
    from scipy.integrate import quad

    c = (z - 1) / 2
    integral = quad(lambda t: cmath.exp(c * math.exp(-t)), 0, load, complex_func=True)[0]
    multicast_running = z * cmath.exp((load - 1) * c) * integral
    unicasts_only = 2 / (z + 1) * (cmath.exp(load * c) - math.exp(-load))
    return (multicast_running + unicasts_only + math.exp(-load)) / (1 + load)


def mean(load: float) -> float:
    """(2.21)."""
    return (2 * load + load**2) / (2 * (1 + load))


def variance(load: float) -> float:
    """(2.22)."""
    polynomial = 4 * load**3 - 4 * load**2 + 11 * load + 9
    decaying = 4 * (load**2 + 3 * load + 2) * math.exp(-load) + (load + 1) * math.exp(-2 * load)
    return (polynomial - decaying) / (8 * (1 + load) ** 2)


def variance_of_transform(load: float) -> float:
    """The variance that (2.12) implies: (2.22) with the sign of its square term reversed."""
    return variance(load) + (load / (1 + load)) ** 2
