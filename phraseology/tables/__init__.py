"""Rows and cells from any file that holds a table. Nothing here knows what the cells mean."""

from phraseology.tables.table import Row, Table, column_letter, decode_text, header_key

__all__ = ["Row", "Table", "column_letter", "decode_text", "header_key"]
