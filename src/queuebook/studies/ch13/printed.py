"""The chapter's formulas, as printed. The undefined lambda of (13.14) is read as E[Lambda]."""

from queuebook.models.arq import Arq


class Formulas:
    """The printed formulas for one link. Lambda is the number of frames that arrive in a slot."""

    def __init__(self, model: Arq) -> None:
        self.model, self.setup = model, model.setup
        g, batch = model.batch_probability, model.batch_size
        self.rate, self.rate_2 = g * batch.mean, g * batch.factorial_moment(2)
        self.some = 1 - self._arrivals(0)
        v, d = 1 - model.error_probability, model.round_trip
        self.b, self.b_2 = {  # (13.32)-(13.33), (13.36)-(13.37) and (13.39)-(13.40)
            "stop-and-wait": ((1 + d) / v, (1 + d) * (v * d + 2 * (1 - v) * (1 + d)) / v**2),
            "go-back-n": ((1 + (1 - v) * d) / v, (1 - v) * (1 + d) * (2 + 2 * d - v * d) / v**2),
            "selective-repeat": (1 / v, 2 * (1 - v) / v**2),
        }[model.scheme]
        self.load = self.rate * self.b  # (13.28)

    def _arrivals(self, z: float) -> float:
        model = self.model
        return 1 - model.batch_probability * float(model.batch_size.generating_complement(1 - z))

    def transmission_transform(self, z: float) -> float:
        """(13.31), (13.35) or (13.38)."""
        model, error = self.model, self.model.error_probability
        failure = z if model.scheme == "selective-repeat" else z ** (1 + model.round_trip)
        success = failure if model.scheme == "stop-and-wait" else z
        return (1 - error) * success / (1 - error * failure)

    def queue_transform(self, z: float, empty: float | None = None) -> float:
        """Q(z) by (13.9), given P(Q = 0) as `empty`; by default with the constant of (13.11)."""
        arrivals = self._arrivals(z)
        sent = self.transmission_transform(arrivals)
        first = (arrivals - 1 + self.some) / self.some * self.setup.generating_function(arrivals)
        constant = (1 - self.load) * self.some / self.rate if empty is None else empty
        return float(constant * sent / (sent - z) * (1 - first))

    def empty_probability(self) -> float:
        """(13.10)."""
        return (1 - self.load) * self.some / (self.rate * (1 + self.setup.mean * self.some))

    def mean_queue(self) -> float:
        """(13.12), the mean number of frames that a departure leaves."""
        ordinary = (self.rate_2 + self.b_2 * self.rate**3) / (2 * self.rate * (1 - self.load))
        return self.load + ordinary + self.rate * self.setup_delay(self.some)

    def setup_delay(self, rate: float) -> float:
        """The setup term of (13.16), with `rate` where the print has E[Lambda]."""
        setup = self.setup
        return (rate * setup.factorial_moment(2) + 2 * setup.mean) / (2 * (1 + rate * setup.mean))

    def mean_response_time(self) -> float:
        """(13.25), of which (13.30) and (13.34) are cases."""
        ordinary = (self.rate_2 * self.b**2 + self.rate * self.b_2) / (2 * (1 - self.load))
        in_batch = self.rate_2 * self.b / (2 * self.rate)
        return ordinary + self.setup_delay(self.rate) + in_batch + self.b

    def mean_busy_period(self) -> float:
        """(13.21)."""
        return self.rate * (1 + self.some * self.setup.mean) / self.some * self.b / (1 - self.load)

    def setup_rate(self) -> float:
        """(13.27), the reciprocal of the mean cycle (13.23)."""
        return self.some * (1 - self.load) / (1 + self.some * self.setup.mean)
