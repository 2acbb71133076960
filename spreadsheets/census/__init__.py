"""A census from any file: finds its sheet, header and columns, and reads them as `fields` lists them."""
