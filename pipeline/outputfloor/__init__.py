"""What the Basel output floor does to securitisation."""
