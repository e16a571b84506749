"use strict";
// Text only ever enters the page as text nodes, so a name cannot become markup.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const MOST = 60, POOL = -1, SOLD = -2;
let count = 0;
let timer = null;

function make(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function patched(old, change) {
  if (change === null || typeof change !== "object") return change;
  if (Array.isArray(change)) return structuredClone(change);
  old.length = change.length;
  for (const [index, entry] of change.entries) old[index] = patched(old[index], entry);
  return old;
}

function stateAfter(steps) {
  const state = { owners: data.copies.map(() => POOL), cash: [], shown: new Map(), fairness: data.fairness[0] };
  data.steps.slice(0, steps).forEach(([, , moves, changes], index) => {
    for (const [item, agent] of moves) state.owners[item] = agent;
    for (const [name, change] of changes) state.shown.set(name, patched(state.shown.get(name), change));
    if (index + 1 in data.fairness) state.fairness = data.fairness[index + 1];
    state.cash = data.cash[index + 1] ?? state.cash;
  });
  return state;
}

// A long list shows the part around its focus.
function around(list, focus) {
  const start = Math.max(0, Math.min((focus ?? 0) - MOST / 2, list.length - MOST));
  return list.slice(start, start + MOST).map((entry, index) => [entry, start + index]);
}

const chip = (text, marked) => make("span", marked ? "chip marked" : "chip", String(text));
const heading = (title, list) => make("h2", "", list.length > MOST ? `${title} (${MOST} of ${list.length})` : title);

const views = {
  TableView: (title, columns, rows, marked) => [
    heading(title, rows),
    make("table", "", make("tr", "", ...columns.map((text) => make("th", "", String(text)))),
      ...around(rows, marked[0]).map(([row, index]) =>
        make("tr", marked.includes(index) ? "marked" : "", ...row.map((cell) => make("td", "", String(cell)))))),
  ],
  SequenceView: (title, entries, marked, cut) => {
    const shown = around(entries, cut ?? marked[0]);
    const parts = shown.map(([entry, index]) => chip(entry, marked.includes(index)));
    if (cut !== null && shown.length) parts.splice(cut - shown[0][1], 0, make("span", "cut"));
    return [heading(title, entries), make("div", "chips", ...parts)];
  },
  PilesView: (title, labels, piles, marked) => [
    heading(title, piles),
    make("div", "chips", ...around(piles, marked[0]).map(([pile, index]) =>
      make("div", marked.includes(index) ? "pile marked" : "pile", String(labels[index] ?? ""),
        ...pile.slice(-MOST).map((thing) => chip(thing))))),
  ],
  GraphView: () => [],
};

function drawViews(shown, changed) {
  const entries = [...shown].filter(([, value]) => value !== null);
  const variables = entries.filter(([, value]) => typeof value === "string")
    .map(([name, value]) => chip(`${name} = ${value}`, changed.includes(name)));
  const pictures = entries.filter(([, value]) => Array.isArray(value))
    .flatMap(([, [kind, ...fields]]) => views[kind](...fields));
  const list = variables.length ? [make("h2", "", "Variables"), make("div", "chips", ...variables)] : [];
  byId("views").replaceChildren(...list, ...pictures);
}

function drawBoard({ owners, cash }, moved) {
  const board = byId("board");
  const places = new Map([...board.querySelectorAll("[data-item]")]
    .map((node) => [node.dataset.item, node.getBoundingClientRect()]));
  const held = new Map([[POOL, []], ...data.agents.map((_, agent) => [agent, []])]);
  if (owners.includes(SOLD)) held.set(SOLD, []);
  owners.forEach((owner, item) => held.get(owner).push(item));
  board.replaceChildren(...[...held].map(([agent, items]) => {
    const name = make("span", agent < 0 ? "chip quiet" : "chip person", data.agents[agent] ?? (agent === POOL ? "Pool" : "Sold"));
    name.style.background = agent < 0 ? "none" : data.colours[agent];
    const chips = around(items, items.indexOf(moved[0])).map(([item]) => {
      const node = chip(data.copies[item], moved.includes(item));
      node.dataset.item = item;
      return node;
    });
    return make("div", "chips", name, ...chips, items.length > MOST ? `+${items.length - MOST} more` : "",
      cash[agent] ? make("b", "", cash[agent]) : "");
  }));
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  for (const node of board.querySelectorAll("[data-item]")) {
    const from = places.get(node.dataset.item), to = node.getBoundingClientRect();
    if (from) node.animate({ transform: [`translate(${from.x - to.x}px, ${from.y - to.y}px)`, "none"] }, 300);
  }
}

function arrow(from, to, envy, chosen) {
  const dx = to.x - from.x, dy = to.y - from.y;
  const bow = { x: (from.x + to.x) / 2 + dy * 0.14, y: (from.y + to.y) / 2 - dx * 0.14 };
  const edge = (node) => {
    const reach = Math.max(Math.abs(bow.x - node.x) / 46, Math.abs(bow.y - node.y) / 18);
    return { x: node.x + (bow.x - node.x) / reach, y: node.y + (bow.y - node.y) / reach };
  };
  const start = edge(from), end = edge(to);
  const colour = `var(--${chosen ? "accent" : ["", "quiet", "warn", "bad"][envy]})`;
  const turn = Math.atan2(end.y - bow.y, end.x - bow.x) * 180 / Math.PI;
  return shape("g", {}, shape("title", {}, data.envy[envy]),
    shape("path", { d: `M${start.x} ${start.y}Q${bow.x} ${bow.y} ${end.x} ${end.y}`, fill: "none", stroke: colour,
      "stroke-width": chosen ? 4 : 2, "stroke-dasharray": ["", "2 4", "8 4", ""][envy] }),
    shape("path", { d: "M2 0L-11 5L-11 -5Z", fill: colour, transform: `translate(${end.x} ${end.y}) rotate(${turn})` }));
}

function drawFairness({ fairness, shown }) {
  if (!fairness) {
    byId("fairness").replaceChildren(make("p", "quiet", "A table this large is judged at its first and last step only."));
    return;
  }
  const [, marked, edges] = [...shown.values()].find((view) => view?.[0] === "GraphView") ?? [0, [], []];
  const nodes = data.agents.slice(0, data.inGraph).map((name, place) => {
    const angle = 2 * Math.PI * place / data.inGraph - (data.inGraph === 2 ? Math.PI : Math.PI / 2);
    return { name, x: 200 + 150 * Math.cos(angle), y: 115 + 95 * Math.sin(angle) };
  });
  const graph = shape("svg", { viewBox: data.inGraph === 2 ? "0 70 400 90" : "0 0 400 230", role: "img", "aria-label": "Envy graph" },
    ...fairness.arrows.map(([i, j, envy]) => arrow(nodes[i], nodes[j], envy, edges.some(([a, b]) => a === i && b === j))),
    ...nodes.map(({ name, x, y }, agent) => shape("g", {}, shape("title", {}, name),
      shape("rect", { x: x - 41, y: y - 13, width: 82, height: 26, rx: 5, fill: data.colours[agent],
        stroke: marked.includes(agent) ? "var(--text)" : "none", "stroke-width": 3 }),
      shape("text", { x, y: y + 5 }, name.length > 10 ? `${name.slice(0, 9)}…` : name))));
  const legend = fairness.arrows.length ? "Envy that any one item (dotted), the right item (dashed) or no one item (solid) would settle." : "No arrows: no envy.";
  const verdicts = fairness.verdicts.map(([holds, factor, text], index) => make("p", "",
    make("b", holds ? "good" : "bad", `${holds ? "✓" : "✗"} ${data.notions[index]} ${factor} `), text));
  const some = data.inGraph < data.agents.length ? ` (the first ${data.inGraph})` : "";
  byId("fairness").replaceChildren(make("h2", "", `Who envies whom${some}`), graph, make("div", "quiet", legend),
    make("h2", "", "Fair so far?"), ...verdicts);
}

function go(target) {
  count = Math.max(0, Math.min(target, data.steps.length));
  const state = stateAfter(count);
  const [line, text, moves, changes] = data.steps[count - 1] ?? [null, "Nothing has been handed out yet.", [], []];
  byId("sentence").textContent = text;
  byId("place").textContent = `Step ${count} of ${data.steps.length}`;
  byId("scrub").value = count;
  [...byId("code").children].forEach((node, index) => node.classList.toggle("marked", index + 1 === line));
  drawViews(state.shown, changes.map(([name]) => name));
  drawBoard(state, moves.map(([item]) => item));
  drawFairness(state);
  if (count === data.steps.length && timer) togglePlay();
}

function togglePlay() {
  if (!timer && count === data.steps.length) go(0);
  timer = timer ? clearInterval(timer) : setInterval(() => go(count + 1), 1200);
  byId("play").textContent = timer ? "Pause" : "Play";
}

function runTo(line) {
  const places = data.steps.flatMap((step, index) => (step[0] === line ? [index + 1] : []));
  go(places.find((place) => place > count) ?? places[0] ?? count);
}

const controls = {
  first: () => go(0), back: () => go(count - 1), play: togglePlay,
  next: () => go(count + 1), last: () => go(Infinity),
};
const keys = {
  Home: "first", ArrowLeft: "back", PageUp: "back", " ": "play", ArrowRight: "next", PageDown: "next", End: "last",
};
for (const [id, act] of Object.entries(controls)) byId(id).addEventListener("click", act);
[...byId("code").children].forEach((node, index) => node.addEventListener("click", () => runTo(index + 1)));
byId("scrub").max = data.steps.length;
byId("scrub").addEventListener("input", (event) => go(Number(event.target.value)));
document.addEventListener("keydown", (event) => {
  if (!(event.key in keys) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  controls[keys[event.key]]();
});
if (data.values) {
  const rows = data.items.map((name, item) => [name, ...data.values.map((row) => row[item])]);
  byId("values").append(...views.TableView("The table", ["", ...data.agents], [["Weight", ...data.weights], ...rows], []));
}
go(0);
