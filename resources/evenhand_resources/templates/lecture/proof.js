// Every division as a tile, with one of them shown in full.
class Proof {
  constructor(data) {
    this.data = data;
    const tiles = picture(data.tiles), [across, wide, tall] = data.grid;
    this.outline = shape("rect", { width: wide * LINE, height: tall * LINE, fill: "none", stroke: paint("text"), "stroke-width": 3 });
    tiles[1].append(this.outline);
    tiles[1].addEventListener("click", ({ clientX, clientY }) => {
      const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(tiles[1].getScreenCTM().inverse());
      if (x >= 0 && x < across * wide * LINE) this.go(Math.floor(y / LINE / tall) * across + Math.floor(x / LINE / wide));
    });
    this.detail = make("div", "detail");
    this.detail.setAttribute("aria-live", "polite");
    this.node = make("article", "proof", make("p", "sentence", data.summary),
      make("div", "card", make("section", "tiles", ...tiles), make("section", "", this.detail)));
    this.go(0);
  }

  get finished() { return this.count === this.data.divisions.length - 1; }

  step(by) { this.go(this.count + by); }

  go(target) {
    const { divisions, notions, grid: [across, wide, tall] } = this.data;
    this.count = Math.max(0, Math.min(target, divisions.length - 1));
    this.outline.setAttribute("x", (this.count % across) * wide * LINE);
    this.outline.setAttribute("y", Math.floor(this.count / across) * tall * LINE);
    const [words, verdicts, columns] = divisions[this.count];
    this.detail.replaceChildren(...picture(columns), make("p", "", words), ...verdictLines(notions, verdicts));
  }
}
