"""Documents, examples, and loading and saving through the formats."""

from evenhand.files.by_format import (
    all_formats,
    amend_document,
    load,
    override,
    read_data,
    read_file,
    save,
    write_file,
)
from evenhand.files.disk import read_bytes, write_atomically
from evenhand.files.document import SUFFIX, from_fields, read_fields, value_texts, write_fields
from evenhand.files.document_terms import Fields, read_terms, write_division, write_terms
from evenhand.files.examples import example, list_examples
from evenhand.files.strict_json import parse_json

__all__ = [
    "SUFFIX",
    "Fields",
    "all_formats",
    "amend_document",
    "example",
    "from_fields",
    "list_examples",
    "load",
    "override",
    "parse_json",
    "read_bytes",
    "read_data",
    "read_fields",
    "read_file",
    "read_terms",
    "save",
    "value_texts",
    "write_atomically",
    "write_division",
    "write_fields",
    "write_file",
    "write_terms",
]
