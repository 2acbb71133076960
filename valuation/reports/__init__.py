"""What is made of a finished run: analyses, sample lives, reports and the overview."""
