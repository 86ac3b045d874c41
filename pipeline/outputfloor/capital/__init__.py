"""The regulatory formulas as pure, vectorised NumPy. Every regulatory number is an argument."""
