"""The Step through page, for the open table."""

from evenhand_gui.divide.method import Method
from evenhand_gui.player.stage import Stage
from evenhand_gui.state.draft import Draft, Problem
from evenhand_gui.state.engine import Engine
from evenhand_gui.state.project import Project
from evenhand_gui.widgets.basics import column
from evenhand_gui.widgets.page import Page


class PlayerPage(Page):
    def __init__(self, project: Project, engine: Engine) -> None:
        super().__init__()
        self._project, self._engine = project, engine
        self._draft: Draft | None = None
        self.stage = Stage(engine)
        self.setLayout(column(self.stage, margin=12))
        self.setFocusProxy(self.stage)
        project.changed.connect(self._follow)
        project.concealment_changed.connect(self.invalidate)
        project.replaced.connect(self._start_afresh)
        engine.catalogue_changed.connect(self.invalidate)

    def _follow(self) -> None:
        if self._project.draft is not self._draft:
            self.invalidate()

    def _start_afresh(self) -> None:
        recorded = self._project.work.to_step_through
        self.stage.set_methods(None if recorded is None else Method(*recorded))
        self.stage.look_through(None)
        self.invalidate()

    def refresh(self) -> None:
        self._draft = self._project.draft
        if self._project.concealed:
            self.stage.set_subject(
                Problem("The steps would show the hidden values. Press Show values first."), ()
            )
        elif self._engine.catalogue.algorithms:
            identities = [person.id for person in self._draft.people]
            self.stage.set_subject(self._project.work.instance, identities)
