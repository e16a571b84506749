// Text only ever enters the page as text nodes, so a name cannot become markup.
const byId = (id) => document.getElementById(id);
const page = JSON.parse(byId("data").textContent);
const MOST = 60, POOL = -1, SOLD = -2, LINE = 20;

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
  BarsView: (title) => [make("h2", "", title), make("p", "quiet", "In a run this long, drawn at the last step only.")],
  NetworkView: (title) => views.BarsView(title),
};

const paint = (colour) => (typeof colour === "number" ? page.colours[colour] : `var(--${colour})`);
const ink = (colour) => (typeof colour === "number" ? `color-mix(in srgb, ${paint(colour)}, #fff var(--lift))` : paint(colour));

const marks = {
  Box: (x, y, width, height, fill, edge) => shape("rect", {
    x: x * LINE, y: y * LINE, width: width * LINE, height: height * LINE, fill: paint(fill), stroke: edge ? paint(edge) : "none",
  }),
  Text: (x, y, width, text, colour, bold, align) => {
    const letters = [...text], room = Math.max(1, Math.floor(width / 0.42));
    return shape("text", {
      x: (x + width * { start: 0, middle: 0.5, end: 1 }[align]) * LINE, y: (y + 0.77) * LINE,
      fill: ink(colour), "font-weight": bold ? "bold" : "normal", "text-anchor": align,
    }, letters.length > room ? `${letters.slice(0, room - 1).join("")}…` : text);
  },
  Line: (points, colour, thick, dashes, filled) => shape(filled ? "polygon" : "polyline", {
    points: points.map(([x, y]) => `${x * LINE},${y * LINE}`).join(" "), fill: filled ? ink(colour) : "none",
    stroke: ink(colour), "stroke-width": thick * LINE, "stroke-dasharray": { solid: "", dashed: "8 4", dotted: "2 4" }[dashes],
  }),
};

// Items travel from where they were in the picture `earlier`.
function picture(place, earlier) {
  if (place === null || place === undefined) return [];
  const { title, description, caption, width, height, marks: drawn } = page.pictures[place];
  const boxes = (list) => list.filter((mark) => mark[0] === "Box" && mark[7]);
  const still = earlier === undefined || matchMedia("(prefers-reduced-motion: reduce)").matches;
  const before = still ? [] : boxes(page.pictures[earlier].marks), now = boxes(drawn);
  const nodes = drawn.map(([kind, ...fields]) => {
    const node = marks[kind](...fields), key = kind === "Line" ? null : fields.at(-1);
    const same = (box) => String(box[7]) === String(key);
    const from = key && (before.find(same) ?? before.find((box) => box[7][0] === key[0])), to = key && now.find(same);
    if (from && to) node.animate({ transform: [`translate(${(from[1] - to[1]) * LINE}px, ${(from[2] - to[2]) * LINE}px)`, "none"] }, 400);
    return node;
  });
  const svg = shape("svg", { viewBox: `0 0 ${width * LINE} ${height * LINE}`, role: "img", "aria-label": description }, ...nodes);
  return [make("h2", "", title), svg, make("div", "quiet", caption)];
}

function valuesOf({ agents, items, values, weights, measure }) {
  if (!values) return [];
  const rows = items.map((name, item) => [name, ...values.map((row) => row[item])]);
  return views.TableView(measure, ["", ...agents], [["Weight", ...weights], ...rows], []);
}

const verdictLines = (notions, verdicts) => verdicts.map(([holds, factor, text], index) =>
  make("p", "", make("b", holds ? "good" : "bad", `${holds ? "✓" : "✗"} ${notions[index]} ${factor} `), text));

function button(text, act, name = text) {
  const node = make("button", "", text);
  node.setAttribute("aria-label", name);
  node.addEventListener("click", act);
  return node;
}
