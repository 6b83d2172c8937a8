"""Klein's construction: a slider-crank's velocity and acceleration diagrams on its space diagram."""
