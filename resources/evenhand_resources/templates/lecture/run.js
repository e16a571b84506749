function patched(old, change) {
  if (change === null || typeof change !== "object") return change;
  if (Array.isArray(change)) return structuredClone(change);
  old.length = change.length;
  for (const [index, entry] of change.entries) old[index] = patched(old[index], entry);
  return old;
}

// One algorithm, stepped through. `settings` are shared by the runs of a page.
class Run {
  constructor(data, hidden, settings) {
    Object.assign(this, { data, settings, count: 0, asking: null, right: 0, asked: 0 });
    const names = ["pseudocode", "values", "columns", "bundles", "views", "graph", "verdicts"];
    const panels = this.panels = Object.fromEntries(names.map((name) => [name, make("div", name)]));
    const column = (...some) => {
      const shown = some.filter((name) => !hidden.includes(name));
      return shown.length ? make("section", "", ...shown.map((name) => panels[name])) : "";
    };
    this.lines = data.pseudocode.map((line, index) => {
      const node = make("li", "", line.trim());
      node.style.paddingLeft = `${0.3 + line.search(/\S|$/) / 4}em`;
      node.addEventListener("click", () => this.runTo(index + 1));
      return node;
    });
    if (this.lines.length) panels.pseudocode.append(make("h2", "", "Pseudocode"), make("ol", "", ...this.lines));
    panels.values.append(...valuesOf(data));
    this.sentence = make("p", "sentence");
    this.sentence.setAttribute("aria-live", "polite");
    this.quiz = make("div", "quiz chips");
    this.quiz.setAttribute("aria-live", "polite");
    this.scrub = Object.assign(make("input", ""), { type: "range", min: 0, max: data.steps.length, ariaLabel: "Step" });
    this.scrub.addEventListener("input", () => this.go(Number(this.scrub.value)));
    this.place = make("span", "");
    this.node = make("article", "run",
      make("nav", "", make("b", "", data.title), button("◀", () => this.step(-1), "Back"), button("▶", () => this.step(1), "Next"), this.scrub, this.place),
      ...data.broken.map((notion) => make("p", "bad", `This run breaks the algorithm's claim of ${notion}.`)),
      this.sentence, this.quiz,
      make("div", "card", column("pseudocode", "values"), column("columns", "bundles"), column("views", "graph", "verdicts")),
      make("p", "quiet", data.guarantee));
    this.go(0);
  }

  get finished() { return this.count === this.data.steps.length; }

  state() {
    const { data } = this;
    const state = { owners: data.copies.map(() => POOL), cash: [], shown: new Map(), fairness: data.fairness[0] };
    data.steps.slice(0, this.count).forEach(([, , moves, changes], index) => {
      for (const [item, agent] of moves) state.owners[item] = agent;
      for (const [name, change] of changes) state.shown.set(name, patched(state.shown.get(name), change));
      if (index + 1 in data.fairness) state.fairness = data.fairness[index + 1];
      state.cash = data.cash[index + 1] ?? state.cash;
    });
    return state;
  }

  step(by) {
    const question = this.data.frames[this.count]?.question;
    if (by > 0 && this.settings.predict && question && !this.asking) this.go(this.count, question);
    else this.go(this.count + by);
  }

  answer(place) {
    const choice = this.asking?.choices[place];
    if (!choice) return;
    const [, right, reason] = choice;
    this.asked += 1;
    this.right += right;
    this.go(this.count + 1);
    this.quiz.replaceChildren(`${right ? "✓ Right." : "✗ Not quite."} ${reason} (${this.right} of ${this.asked} so far)`);
  }

  runTo(line) {
    const places = this.data.steps.flatMap((step, index) => (step[0] === line ? [index + 1] : []));
    this.go(places.find((place) => place > this.count) ?? places[0] ?? this.count);
  }

  go(target, question = null) {
    const { data, panels } = this;
    this.count = Math.max(0, Math.min(target, data.steps.length));
    this.asking = question;
    const state = this.state(), frame = data.frames[this.count];
    const [line, text, moves, changes] = data.steps[this.count - 1] ?? [null, "Nothing has been handed out yet.", [], []];
    this.sentence.textContent = question?.prompt ?? text;
    this.quiz.hidden = !this.settings.predict;
    this.quiz.replaceChildren(...(question?.choices ?? []).map(([label], place) => button(`${place + 1}. ${label}`, () => this.answer(place))));
    this.place.textContent = `Step ${this.count} of ${data.steps.length}`;
    this.scrub.value = this.count;
    this.lines.forEach((node, index) => node.classList.toggle("marked", index + 1 === line));
    const columns = frame && (frame.columns[question?.chooser] ?? frame.columns[this.settings.viewer ?? data.viewer]);
    panels.columns.replaceChildren(...picture(columns, this.columns));
    this.columns = columns;
    this.drawViews(new Map([...state.shown, ...Object.entries(question?.views ?? {})]), changes.map(([name]) => name),
      frame && { ...frame.pictures, ...question?.pictures });
    this.drawBundles(state, moves.map(([item]) => item), !frame);
    panels.graph.replaceChildren(...picture(frame?.graph ?? state.fairness?.graph));
    panels.verdicts.replaceChildren(...(state.fairness
      ? [make("h2", "", "Fair so far?"), ...verdictLines(data.notions, state.fairness.verdicts)]
      : [make("p", "quiet", "A table this large is judged at its first and last step only.")]));
  }

  drawViews(shown, changed, pictures) {
    const entries = [...shown].filter(([, value]) => value !== null);
    const variables = entries.filter(([, value]) => typeof value === "string")
      .map(([name, value]) => chip(`${name} = ${value}`.replace("= ≈", "≈ "), changed.includes(name)));
    const all = entries.filter(([, value]) => Array.isArray(value));
    const isPicture = ([, [kind]]) => kind === "BarsView" || kind === "NetworkView";
    const hasStandIn = (entry) => all.some((other) => other[1][1] === entry[1][1] && isPicture(other) !== isPicture(entry));
    const drawn = all.filter((entry) => !hasStandIn(entry) || isPicture(entry) === Boolean(pictures))
      .flatMap(([name, [kind, ...fields]]) => (typeof pictures?.[name] === "number" ? picture(pictures[name]) : views[kind](...fields)));
    const list = variables.length ? [make("h2", "", "Variables"), make("div", "chips", ...variables)] : [];
    this.panels.views.replaceChildren(...list, ...drawn);
  }

  drawBundles({ owners, cash }, moved, withPool) {
    const { agents, items, copies, values } = this.data;
    const held = new Map([...(withPool ? [POOL] : []), ...agents.keys(), ...(owners.includes(SOLD) ? [SOLD] : [])].map((holder) => [holder, []]));
    owners.forEach((owner, copy) => held.get(owner)?.push(copy));
    this.panels.bundles.replaceChildren(make("h2", "", "Who has what"), ...[...held].map(([agent, own]) => {
      const name = make("span", agent < 0 ? "chip quiet" : "chip person", agents[agent] ?? (agent === POOL ? "Pool" : "Sold"));
      name.style.background = agent < 0 ? "none" : page.colours[agent];
      const chips = around(own, own.indexOf(moved[0])).map(([copy]) => {
        const worth = values?.[agent]?.[copies[copy]];
        const node = chip(worth ? `${items[copies[copy]]} (${worth})` : items[copies[copy]], moved.includes(copy));
        node.dataset.item = items[copies[copy]];
        return node;
      });
      return make("div", "chips", name, ...chips, own.length > MOST ? `+${own.length - MOST} more` : "", cash[agent] ? make("b", "", cash[agent]) : "");
    }));
  }
}
