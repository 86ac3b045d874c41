"""Single tranches and whole deals, on the same formulas and scenarios as the study."""
