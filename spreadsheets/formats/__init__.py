"""One module for each kind of file. `spreadsheets.files` chooses among them."""
