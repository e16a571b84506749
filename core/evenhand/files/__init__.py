"""Documents, examples, and loading and saving through the formats."""

from evenhand.files.asking import Inventory, unanswered, write_requests
from evenhand.files.by_format import all_formats, load, read_data, read_file, write_file
from evenhand.files.disk import read_bytes, write_atomically
from evenhand.files.document import (
    SUFFIX,
    from_fields,
    read_fields,
    read_lots,
    value_texts,
    write_fields,
)
from evenhand.files.document_terms import (
    Fields,
    read_division,
    read_terms,
    write_division,
    write_terms,
)
from evenhand.files.examples import example, list_examples
from evenhand.files.families import VALUES, WEIGHTS, Recipe
from evenhand.files.overriding import amend_document, override
from evenhand.files.replies import Match, Reply, match_reply, read_reply
from evenhand.files.strict_json import parse_json

__all__ = [
    "SUFFIX",
    "VALUES",
    "WEIGHTS",
    "Fields",
    "Inventory",
    "Match",
    "Recipe",
    "Reply",
    "all_formats",
    "amend_document",
    "example",
    "from_fields",
    "list_examples",
    "load",
    "match_reply",
    "override",
    "parse_json",
    "read_bytes",
    "read_data",
    "read_division",
    "read_fields",
    "read_file",
    "read_lots",
    "read_reply",
    "read_terms",
    "unanswered",
    "value_texts",
    "write_atomically",
    "write_division",
    "write_fields",
    "write_file",
    "write_requests",
    "write_terms",
]
