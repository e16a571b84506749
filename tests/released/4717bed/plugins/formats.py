"""A file format that reads and writes."""

import json

import evenhand


def read(data, options):
    evenhand.check_file_size(len(data))
    fields = evenhand.parse_json(data)
    evenhand.check_size(len(fields["values"]), 1)
    kind = options.kind or fields["kind"]
    instance = getattr(evenhand, kind)(fields["values"])
    allocation = fields["bundles"] and evenhand.allocate(instance, fields["bundles"])
    understood = evenhand.ReadOptions(kind=kind)
    return evenhand.Document(
        instance, allocation, notes=("Old.",), understood=understood, sheets=()
    )


def write(document):
    instance, allocation = document.instance, document.allocation
    values = {
        agent: dict(zip(instance.items, map(evenhand.exact_text, row), strict=True))
        for agent, row in zip(instance.agents, instance.values, strict=True)
    }
    bundles = allocation and allocation.bundles
    return json.dumps({"kind": instance.kind, "values": values, "bundles": bundles}).encode()


@evenhand.hookimpl
def evenhand_formats():
    keeps = ["kind", "allocation"]
    return [evenhand.FileFormat("old", "Old", [".old"], read=read, write=write, keeps=keeps)]
