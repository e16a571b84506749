"""Conditions that several algorithms put on an instance."""

from evenhand import Instance


def needs_two_people(instance: Instance) -> str | None:
    count = len(instance.agents)
    return None if count == 2 else f"It needs exactly two people, and this table has {count}."


def needs_money(instance: Instance) -> str | None:
    return None if instance.money else "It settles with payments, so it needs money turned on."
