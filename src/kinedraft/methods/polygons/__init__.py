"""The velocity and acceleration polygons, which differ only in the vectors between their points."""
