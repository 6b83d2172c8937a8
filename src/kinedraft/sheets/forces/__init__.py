"""The figures of a force analysis: the loads, free bodies, polygons, the engine and the lever."""
