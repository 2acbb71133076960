"""What every page and endpoint shares: formats, form fields, charts and the stylesheet."""
