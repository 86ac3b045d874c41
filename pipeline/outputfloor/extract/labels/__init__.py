"""What a grid of figures is about: its class, approach, date, currency and unit."""
