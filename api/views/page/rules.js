"use strict";
// The game, with no drawing. A play is the list of the adversary's nodes visited. Sizes are at most 10^12 and
// there are at most 100 items, so costs are exact as numbers; their products need BigInt.

const game = JSON.parse(document.getElementById("game").textContent);

const minus = (items, others) => items.map((count, kind) => count - others[kind]);
const isEmpty = (items) => items.every((count) => count === 0);
const volume = (items) => items.reduce((sum, count, kind) => sum + count * game.sizes[kind], 0);
const cost = (bins) => bins.reduce((sum, bin) => sum + (isEmpty(bin.packing) ? 0 : bin.size), 0);

const startPlay = () => [game.adversary.length - 1];
const currentMove = (play) => game.adversary[play.at(-1)];

function choices(play) {
  const move = currentMove(play);
  return (move.replies ?? []).map((next) => ({ next, packing: minus(move.left, game.adversary[next].left) }));
}

// Once the reader has finished, the adversary's closing bins follow.
function readersBins(play) {
  const bins = play.slice(1).map((next, at) => {
    const move = game.adversary[play[at]];
    return { size: move.bin, packing: minus(move.left, game.adversary[next].left) };
  });
  for (const [count, size] of currentMove(play).closing ?? []) {
    bins.push(...Array(count).fill({ size, packing: game.sizes.map(() => 0) }));
  }
  return bins;
}

// The optimal strategy's reply, or null if the reader has left that strategy.
function hint(play) {
  let state = game.algorithm.at(-1);
  for (const id of play) {
    const move = game.adversary[id];
    if (String(move.left) !== String(state.left)) return null;
    state = game.algorithm[state.answers.find(([largest]) => move.bin <= largest)[1]];
  }
  return choices(play).findIndex(({ next }) => String(game.adversary[next].left) === String(state.left));
}

function thriftyPackings(left, size) {
  let fitting = [[]];
  left.forEach((most) => {
    fitting = fitting.flatMap((start) => Array.from({ length: most + 1 }, (_, count) => [...start, count]))
      .filter((packing) => volume(packing) <= size);
  });
  return fitting.filter((packing) =>
    packing.every((count, kind) => count === left[kind] || volume(packing) + game.sizes[kind] > size));
}

// The adversary's bins always let OPT finish.
function optimalBins(sizes) {
  let best = new Map([[String(game.counts), { left: game.counts, paid: 0 }]]);
  for (const size of sizes) {
    const next = new Map();
    for (const before of best.values()) {
      for (const packing of thriftyPackings(before.left, size)) {
        const after = { left: minus(before.left, packing), paid: before.paid + cost([{ size, packing }]), before, size, packing };
        if (!(next.get(String(after.left))?.paid <= after.paid)) next.set(String(after.left), after);
      }
    }
    best = next;
  }
  const bins = [];
  for (let step = best.get(String(game.counts.map(() => 0))); step.before; step = step.before) bins.unshift(step);
  return bins;
}

function lowestTerms(numerator, denominator) {
  let [a, b] = [numerator, denominator];
  while (b !== 0) [a, b] = [b, a % b];
  return [numerator / a, denominator / a];
}

const exceeds = ([p, q], [r, s]) => BigInt(p) * BigInt(s) > BigInt(r) * BigInt(q);
