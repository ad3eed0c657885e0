"""NSR-10: deflection and cracking."""

from statistics import fmean

from slabengine.codes.aci318_11.service import Aci11Cracking, Aci11Deflection


class Nsr10Deflection(Aci11Deflection):
    """NSR-10 C.9.5.2, (C.9-8) to (C.9-11) and Table C.9.5(b): Ie, fr, creep and the limits."""

    def span_average(self, middle: float, ends: list[float]) -> float:
        """NSR-10 C.9.5.2.4: the mean of the sections of positive and of negative moment."""
        return (middle + fmean(ends)) / 2 if ends else middle


class Nsr10Cracking(Aci11Cracking):
    """NSR-10 C.10.6.4, (C.10-4): the spacing of bars that controls cracks."""


class Nsr10Service(Nsr10Deflection, Nsr10Cracking):
    """C.9.5 and C.10.6."""

    deflection_clause = "NSR-10 C.9.5.2, C.9.5.3.4, Table C.9.5(b)"
    crack_clause = "NSR-10 C.10.6.4"
    cracks_in_beams = True  # C.10.6.1
    beyond_crack_rule = ("P1", "C2", "S2", "S3")  # C.10.6.5
