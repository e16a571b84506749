"""The built-in fairness notions."""

from evenhand import Checker, hookimpl
from evenhand_plugins.fairness import (
    aps,
    fwef,
    no_waste,
    pareto,
    wef,
    wef1,
    wef_xy,
    wefx,
    wmms,
    wprop,
    wprop1,
    wpropx,
    wwef1,
)


@hookimpl
def evenhand_notions() -> list[Checker]:
    return [
        wef.wef,
        wefx.wefx,
        wef1.wef1,
        wef_xy.wef_xy,
        wwef1.wwef1,
        wprop.wprop,
        wpropx.wpropx,
        wprop1.wprop1,
        wmms.wmms,
        aps.aps,
        pareto.pareto,
        fwef.fwef,
        fwef.fwef1,
        no_waste.no_waste,
    ]
