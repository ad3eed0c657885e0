"""NSR-10, as amended by Decrees 092 of 2011, 340 of 2012 and 945 of 2017."""
