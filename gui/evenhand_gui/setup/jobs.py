"""What people come to do. Each job starts the guide with its own questions."""

import attrs

from evenhand import ReadOptions
from evenhand.model import Kind, Quota, Terms
from evenhand_gui.state.work import Work

ONE_EACH = Quota(least=1, most=1)


@attrs.frozen(kw_only=True)
class Job:
    """With no `kind`, the guide asks for it, and whether there is money."""

    title: str
    summary: str = ""
    example: str = ""
    kind: Kind | None = None
    has_money: bool = False
    limits: Terms = attrs.field(factory=Terms)
    is_rent: bool = False
    asks_limits: bool = False
    people: str = "Who takes part, and with what share?"
    items: str = "What is there to divide?"
    samples: str = "House\nCar\nPiano"

    @property
    def read_options(self) -> ReadOptions:
        return ReadOptions(kind=self.kind, money=self.has_money or None)

    def applied_to(self, work: Work) -> Work:
        """A file that has its own quotas, or a division, is left as it is."""
        if not self.limits or work.division or work.draft.quotas:
            return work
        return attrs.evolve(work, draft=work.draft.under(self.limits))


ANYTHING = Job(title="")
JOBS = (
    Job(
        title="An inheritance",
        summary="A house, savings and belongings, for heirs with any shares. Money evens it out.",
        example="inheritance",
        kind="goods",
        has_money=True,
        people="Who are the heirs, and what is each one's share?",
        items="What is in the estate?",
    ),
    Job(
        title="A separation",
        summary="A home, pensions and debts, split evenly or as agreed, with who pays whom.",
        example="divorce",
        kind="goods",
        has_money=True,
        people="Who is separating, and with what shares?",
        items="What do you own or owe together?",
        samples="Flat\nCar\nCar loan",
    ),
    Job(
        title="Rooms and rent",
        summary="Who gets which room, and at what price, so that nobody would rather swap.",
        example="rent",
        kind="goods",
        has_money=True,
        limits=Terms(quotas=(ONE_EACH,)),
        is_rent=True,
        people="Who is moving in?",
        items="Which rooms are there?",
        samples="Big room\nGarden room\nBox room",
    ),
    Job(
        title="Chores or shifts",
        summary="Work that has to be done, shared by how much each person minds it.",
        example="shifts",
        kind="chores",
        limits=Terms(one_copy_each=True),
        asks_limits=True,
        people="Who does the work, and what share of it?",
        items="Which chores or shifts are there?",
        samples="Saturday day\nSaturday night\nSunday",
    ),
    Job(
        title="Projects or courses",
        summary="Limited places, given out by people's choices. A form's export opens as it is.",
        example="projects",
        kind="goods",
        limits=Terms(quotas=(ONE_EACH,), one_copy_each=True, leftovers=True),
        asks_limits=True,
        people="Who needs a place?",
        items="Which projects or courses are there?",
        samples="Bridge\nDrone\nGarden",
    ),
)
