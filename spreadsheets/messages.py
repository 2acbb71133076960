"""The wording of every problem and note, by code."""

from spreadsheets.language import N_

MESSAGES = {
    # Files
    "file_empty": N_("The file is empty."),
    "file_too_large": N_("The file is larger than the limit of {limit} MB."),
    "file_unpacks_too_large": N_("The workbook unpacks to {size} MB; the limit for a file of its size is {limit} MB."),
    "file_unknown": N_("This is not a spreadsheet or a text file. Save it as xlsx, xls, ods or CSV."),
    "file_damaged": N_("The file is damaged and can't be read. Open it in a spreadsheet program and save it again."),
    "file_protected": N_("The workbook is protected by a password. Save a copy without one."),
    "file_entities": N_("The file declares XML entities or a document type, which is not accepted."),
    "sheet_too_sparse": N_(
        "A sheet has cells far outside its data. Delete the rows and columns beyond the data, or save it as CSV."
    ),
    "too_many_rows": N_("The file has more than the limit of {limit} rows."),
    "too_many_columns": N_("The file has more than the limit of {limit} columns."),
    "cell_too_long": N_("A cell is longer than the limit of {limit} characters."),
    "line_too_long": N_("A line is longer than the limit of {limit} characters."),
    "quote_unclosed": N_("A quotation mark opens a cell and is never closed."),
    "encoding_wrong": N_("The text can't be read as {encoding}. Save the file as UTF-8, or name its encoding."),
    # Numbers
    "not_a_number": N_("This is not a number."),
    "number_ambiguous": N_("This number can be read in two ways: its mark may separate decimals or thousands."),
}
