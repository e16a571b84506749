"""A judged division as the JSON that the command line prints."""

from typing import Any

from evenhand.explaining.outcome import Outcome
from evenhand.model import Allocation, exact_text, json_number
from evenhand.steps import Finding


def outcome_json(outcome: Outcome) -> dict[str, Any]:
    result, instance = outcome.result, outcome.instance
    made = result and {
        "algorithm": result.algorithm,
        "parameters": {name: str(value) for name, value in result.parameters.items()},
        "optimal": result.optimal,
        "stopped": result.stopped,
        "findings": [_finding_json(finding) for finding in result.findings],
        "claims": [{"notion": claim.notion, "kept": claim.kept} for claim in result.claims],
    }
    return {
        **(made or {}),
        "kind": instance.kind,
        "weights": dict(zip(instance.agents, map(json_number, instance.weights), strict=True)),
        **_division_json(outcome.allocation),
        "transfers": [
            {"from": each.payer, "to": each.receiver, "amount": exact_text(each.amount)}
            for each in (outcome.statement.transfers if outcome.statement else ())
        ],
        "lots": outcome.lots if outcome.drawn else None,
        "verdicts": {name: verdict.to_json() for name, verdict in outcome.verdicts.items()},
    }


def _division_json(allocation: Allocation) -> dict[str, Any]:
    payments = {name: json_number(amount) for name, amount in allocation.payments.items()}
    return {
        "bundles": allocation.bundles,
        "payments": payments,
        "sold": allocation.sold,
        "left_over": allocation.left_over,
    }


def _finding_json(finding: Finding) -> dict[str, Any]:
    offer = {"alternative": _division_json(finding.alternative)} if finding.alternative else {}
    return {"text": finding.text, "proved": finding.proved, **offer}
