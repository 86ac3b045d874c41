"""Tables, charts and examples that more than one chapter shows."""
