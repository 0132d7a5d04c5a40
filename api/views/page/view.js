"use strict";
// Draws a play, and takes the reader's clicks and keys.

const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#f0e442"];
const byId = (id) => document.getElementById(id);
const ratioText = ([p, q]) => `${p}/${q} = ${(p / q).toFixed(5)}`;
let play = startPlay();

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function packingText(packing) {
  const parts = packing.flatMap((count, kind) => (count > 0 ? [`${count}×${game.sizes[kind]}`] : []));
  return parts.join(" + ") || "skip";
}

function drawItem(kind, within) {
  const item = element("span", "item");
  item.style.height = `${(100 * game.sizes[kind]) / within}%`;
  item.style.background = COLOURS[kind % COLOURS.length];
  return item;
}

function drawBin({ size, packing }) {
  const items = packing.flatMap((count, kind) => Array.from({ length: count }, () => drawItem(kind, size)));
  const bin = element("span", isEmpty(packing) ? "bin skipped" : "bin", ...items.reverse());
  bin.style.height = `${(100 * size) / game.maxBin}%`;
  const slot = element("span", "slot", bin);
  slot.title = `bin ${size}: ${packingText(packing)}`;
  return slot;
}

function drawTurn() {
  const move = currentMove(play);
  byId("items").replaceChildren(...move.left.map((count, kind) =>
    element("span", "stock", element("span", "slot", drawItem(kind, game.maxBin)), `${count} of size ${game.sizes[kind]}`)));
  const options = choices(play);
  const question = options.length > 1 ? "Choose its packing." : "There is no choice.";
  byId("prompt").textContent = `Bin ${play.length} has size ${move.bin}. ${question}`;
  byId("choices").replaceChildren(...options.map(({ packing }, at) => {
    const button = element("button", "", drawBin({ size: move.bin, packing }), packingText(packing));
    if (at < 9) button.append(element("kbd", "", at + 1));
    button.addEventListener("click", () => choose(at));
    return button;
  }));
}

function drawEnd(bins) {
  const optimal = optimalBins(bins.map(({ size }) => size));
  const ratio = lowestTerms(cost(bins) - game.additive, cost(optimal));
  const less = game.additive > 0 ? `, less the additive constant ${game.additive}` : "";
  byId("result").textContent = `Your ratio is ${ratioText(ratio)}`;
  byId("verdict").textContent = `You paid ${cost(bins)}${less}, and OPT paid ${cost(optimal)}. ` +
    (exceeds(ratio, game.value)
      ? `That is above the value, ${ratioText(game.value)}. Undo, and try another packing.`
      : "That is the value: no algorithm does better against this adversary.");
  byId("opt-cost").textContent = `OPT's bins: ${cost(optimal)} paid`;
  byId("opts").replaceChildren(...optimal.map(drawBin));
}

function show(next) {
  const choosing = byId("choices").contains(document.activeElement);
  play = next;
  const bins = readersBins(play);
  const over = choices(play).length === 0;
  byId("turn").hidden = byId("hint").disabled = over;
  byId("end").hidden = byId("opt-cost").hidden = !over;
  byId("packings").hidden = byId("undo").disabled = byId("restart").disabled = play.length === 1;
  byId("advice").textContent = "";
  byId("your-cost").textContent = `Your bins: ${cost(bins)} paid`;
  byId("yours").replaceChildren(...bins.map(drawBin));
  byId("opts").replaceChildren();
  drawTurn();
  if (over) drawEnd(bins);
  if (choosing) byId("choices").firstChild?.focus();
}

function choose(at) {
  const choice = choices(play)[at];
  if (choice) show([...play, choice.next]);
}

byId("hint").addEventListener("click", () => {
  const at = hint(play);
  if (at === null) {
    const kept = play.findLastIndex((_, last) => hint(play.slice(0, last + 1)) !== null);
    byId("advice").textContent = `You left the stored optimal strategy at bin ${kept + 1}. Undo to there for hints.`;
    return;
  }
  byId("choices").children[at].classList.add("hinted");
  byId("advice").textContent = `The optimal strategy plays ${packingText(choices(play)[at].packing)}.`;
});
byId("undo").addEventListener("click", () => show(play.slice(0, -1)));
byId("restart").addEventListener("click", () => show(startPlay()));
document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (/^[1-9]$/.test(event.key)) choose(event.key - 1);
  const control = { h: "hint", u: "undo", r: "restart" }[event.key.toLowerCase()];
  if (control) byId(control).click();
});

byId("instance").textContent = game.title;
byId("value").textContent = ratioText(game.value);
show(play);
