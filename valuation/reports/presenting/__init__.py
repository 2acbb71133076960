"""Results as worded tables, which the pages, the PDFs and the workbook all show."""
