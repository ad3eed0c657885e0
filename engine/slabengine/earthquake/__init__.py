"""The design earthquake on a building's lateral model: forces, drifts and their checks."""

from slabengine.earthquake.analysis import analyse_earthquake
from slabengine.earthquake.codes import SEISMIC_CODES
from slabengine.earthquake.options import EarthquakeOptions
from slabengine.earthquake.results import EarthquakeResult

__all__ = ["SEISMIC_CODES", "EarthquakeOptions", "EarthquakeResult", "analyse_earthquake"]
