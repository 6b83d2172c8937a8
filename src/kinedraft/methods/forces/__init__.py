"""Forces by construction: loads and inertia, free bodies and polygons, the engine, and the lever."""
