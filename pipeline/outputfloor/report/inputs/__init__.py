"""What the report reads besides the results: commentary, market data and published figures."""
