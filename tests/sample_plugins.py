"""Sources of plugins, sound and broken, for tests to drop into a plugin folder."""


def algorithm(name, body, details=""):
    return f"""
import os, sys, time, evenhand

@evenhand.algorithm("{name}", {details})
def divide(run):
    {body}
    for item in run.pool:
        run.give(item, 0)

@evenhand.hookimpl
def evenhand_algorithms():
    return [divide]
"""


def notion(name, body):
    return f"""
import os, sys, time, evenhand

@evenhand.notion("{name}")
def judge(instance, allocation):
    {body}
    return evenhand.Verdict(True)

@evenhand.hookimpl
def evenhand_notions():
    return [judge]
"""


HOARDER = algorithm("hoarder", "pass", 'claims=["wef1"]')
