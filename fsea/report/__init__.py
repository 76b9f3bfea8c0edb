"""Results as files to hand on: a page, spreadsheets and JSON."""
