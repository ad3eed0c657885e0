"""The seismic codes. Each is a dataclass whose fields describe the site and the building's use."""

from slabengine.earthquake.codes.asce7_16 import Asce7
from slabengine.earthquake.codes.cscr import Cscr2010
from slabengine.earthquake.codes.e030_2018 import E030Of2018
from slabengine.earthquake.codes.e030_2026 import E030Of2026
from slabengine.earthquake.codes.nsr10 import Nsr10TitleA
from slabengine.earthquake.codes.table import TabulatedSpectrum
from slabengine.earthquake.rules import SeismicCode

SEISMIC_CODES: dict[str, type[SeismicCode]] = {
    code.id: code
    for code in (TabulatedSpectrum, Nsr10TitleA, E030Of2018, E030Of2026, Asce7, Cscr2010)
}
