"""The built-in algorithms."""

from evenhand import Algorithm, hookimpl


@hookimpl
def evenhand_algorithms() -> list[Algorithm]:
    # Imported here, because the searches import the picking algorithms from this package.
    from evenhand_plugins.algorithms import (
        adjusted_winner,
        auto,
        best_wefx,
        chore_round_robin,
        cut_and_choose,
        envy_cycle,
        least_payment,
        leximin,
        market,
        max_nash,
        moving_knife,
        reverse_picking,
        round_robin,
        sealed_bids,
        weighted_picking,
    )

    return [
        auto.auto,
        weighted_picking.weighted_picking,
        reverse_picking.reverse_picking,
        round_robin.round_robin,
        envy_cycle.envy_cycle,
        cut_and_choose.cut_and_choose,
        moving_knife.moving_knife,
        adjusted_winner.adjusted_winner,
        market.market,
        chore_round_robin.chore_round_robin,
        best_wefx.best_wefx,
        max_nash.max_nash,
        leximin.leximin,
        least_payment.least_payment,
        sealed_bids.sealed_bids,
    ]
