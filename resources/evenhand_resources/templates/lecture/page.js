const settings = { predict: false, viewer: null };
let current = 0, players = [], timer = null;

function mapOf({ columns, rows }) {
  const cell = ([text, part]) => make("td", "", part === null ? text : button(text, () => openPart(part)));
  return make("table", "map", make("tr", "", ...columns.map((text) => make("th", "", text))),
    ...rows.map((row) => make("tr", "", ...row.map(cell))));
}

function curveOf(curve) {
  return make("article", "", make("p", "sentence", page.pictures[curve.picture].description),
    make("div", "card", make("section", "tiles", ...picture(curve.picture))));
}

function openPart(place) {
  if (!(place in page.parts)) return;
  const part = page.parts[current = place];
  settings.viewer = null;
  setPlaying(false);
  byId("parts").value = place;
  [...byId("texts").children].forEach((node, index) => { node.hidden = index !== place; });
  // As in the app, a lesson's values stand once, under its text.
  const text = byId("texts").children[place], table = part.runs?.[0] ?? part.proof ?? part.curve;
  text?.querySelector(".table").replaceChildren(...(table ? valuesOf(table) : []));
  const hidden = [...part.hidden, text ? "values" : ""];
  players = part.proof ? [new Proof(part.proof)] : (part.runs ?? []).map((run) => new Run(run, hidden, settings));
  byId("stage").replaceChildren(...players.map((player) => player.node),
    part.map ? mapOf(part.map) : "", part.curve ? curveOf(part.curve) : "");
  byId("switches").hidden = !part.runs;
}

const each = (act) => () => players.forEach(act);

function setPlaying(playing) {
  clearInterval(timer);
  if (playing && players.every((player) => player.finished)) players.forEach((player) => player.go(0));
  timer = playing ? setInterval(() => {
    players.filter((player) => !player.asking).forEach((player) => player.step(1));
    if (players.every((player) => player.finished)) setPlaying(false);
  }, 1200) : null;
  byId("play").textContent = playing ? "Pause" : "Play";
}

function nextEyes() {
  const run = page.parts[current].runs?.[0];
  if (!run) return;
  settings.viewer = run.viewers[(run.viewers.indexOf(settings.viewer ?? run.viewer) + 1) % run.viewers.length];
  players.forEach((player) => player.go(player.count, player.asking && { ...player.asking, chooser: null }));
}

const forwards = each((player) => player.step(1)), backwards = each((player) => player.step(-1));
const keys = {
  Home: each((player) => player.go(0)), End: each((player) => player.go(Infinity)),
  ArrowLeft: backwards, PageUp: backwards, ArrowRight: forwards, PageDown: forwards,
  " ": () => setPlaying(!timer), e: nextEyes, p: () => byId("predict").click(),
  n: () => openPart(current + 1), N: () => openPart(current - 1),
};
for (let number = 1; number <= 9; number += 1) keys[number] = () => players.find((player) => player.asking)?.answer(number - 1);
document.addEventListener("keydown", (event) => {
  if (!Object.hasOwn(keys, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  keys[event.key]();
});
for (const [id, key] of [["play", " "], ["eyes", "e"], ["previous", "N"], ["following", "n"]]) byId(id).addEventListener("click", keys[key]);
byId("predict").addEventListener("change", (event) => {
  settings.predict = event.target.checked;
  players.forEach((player) => player.go(player.count));
});
byId("parts").append(...page.parts.map((part, place) => new Option(`${place + 1}. ${part.title}`, place)));
byId("parts").addEventListener("change", (event) => openPart(Number(event.target.value)));
openPart(0);
