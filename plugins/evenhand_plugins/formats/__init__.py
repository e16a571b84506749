from evenhand import FileFormat, hookimpl


@hookimpl
def evenhand_formats() -> list[FileFormat]:
    return []
