"""What a plugin declares, and how plugins are found, loaded and called."""

from evenhand.extending.declarations import (
    DeclaredAlgorithm,
    DeclaredNotion,
    algorithm,
    notion,
    require_api,
)
from evenhand.extending.folders import plugin_folder, user_folder
from evenhand.extending.formats import (
    Content,
    Description,
    Document,
    Doubt,
    FileFormat,
    ReadOptions,
)
from evenhand.extending.guard import StillRunning, plugin_call
from evenhand.extending.hooks import hookimpl
from evenhand.extending.info import (
    AlgorithmInfo,
    FormatInfo,
    NotionInfo,
    PluginInfo,
    describe_algorithm,
    describe_notion,
)
from evenhand.extending.loading import Failure, loading_label, registry
from evenhand.extending.parameters import Parameter, checked_time_limit, parse_assignments, settle
from evenhand.extending.protocols import Algorithm, Checker, Claim
from evenhand.extending.sources import OFF_VARIABLE, Source, find_sources, third_party_enabled

__all__ = [
    "OFF_VARIABLE",
    "Algorithm",
    "AlgorithmInfo",
    "Checker",
    "Claim",
    "Content",
    "DeclaredAlgorithm",
    "DeclaredNotion",
    "Description",
    "Document",
    "Doubt",
    "Failure",
    "FileFormat",
    "FormatInfo",
    "NotionInfo",
    "Parameter",
    "PluginInfo",
    "ReadOptions",
    "Source",
    "StillRunning",
    "algorithm",
    "checked_time_limit",
    "describe_algorithm",
    "describe_notion",
    "find_sources",
    "hookimpl",
    "loading_label",
    "notion",
    "parse_assignments",
    "plugin_call",
    "plugin_folder",
    "registry",
    "require_api",
    "settle",
    "third_party_enabled",
    "user_folder",
]
