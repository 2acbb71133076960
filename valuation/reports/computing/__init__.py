"""What workers compute for an analysis: a piece for each part of a census, and then the result. Nothing here writes."""
