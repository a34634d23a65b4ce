import fc from "fast-check";

// Lists whose lines have an identity that their text does not show, and two users' edits of them.

const NAMES = (
  "Ida Jon Kim Liv Max Ola Pia Rex Siv Tom Una Vic milk eggs rice salt figs oats jam tea ham peas corn kale " +
  "Abe Bea Cal Dan Eva Fay Gus Hal"
).split(" ");
const MONTHS = ["January", "March", "April", "June"];
const UNITS = ["kg", "g", "lb"];

const status = ({ isDone }) => (isDone ? "paid" : "unpaid");
const box = ({ isDone }) => (isDone ? "[x]" : "[ ]");

export const LAYOUTS = {
  checklist: (item) => `- ${box(item)} ${item.name}`,
  "checklist with dates": (item) => `- ${box(item)} ${item.name}, ${item.date}`,
  table: (item) => `| ${item.name} | ${item.amount} | ${item.date} | ${status(item)} |`,
  "narrow table": (item) => `| ${item.name} | ${status(item)} |`,
  csv: (item) => `${item.name},${item.amount},${status(item)}`,
  bullets: (item) => `* ${item.name}: ${item.amount} (${status(item)})`,
  numbered: (item, at) => `${at + 1}. ${item.name} ${status(item)}`,
  "status first": (item) => `| ${status(item)} | ${item.name} | ${item.amount} |`,
  "with ids": (item) => `${item.id + 100};${item.name};${item.date};${status(item)}`,
  spaced: (item) => `${item.name} ${item.amount} ${status(item)}`,
  shopping: (item) => `- ${box(item)} ${item.amount} ${item.name}`,
  plain: (item) => `${item.name} ${status(item)}`,
  sentences: (item) => `${item.name} is ${status(item)} for ${item.amount}, due on ${item.date}.`,
};

const itemOf = (id, seed) => ({
  id,
  name: NAMES[id],
  isDone: seed % 4 === 0,
  amount: `${1 + (seed % 3)} ${UNITS[seed % 2]}`,
  date: `${4 + (seed % 2)} ${MONTHS[seed % 3]}`,
});

const withPart = (figure, at, part) => figure.split(" ").with(at, part).join(" ");

/** An amount or a date is one value, although a user edits only a part of it. */
const CHANGES = {
  tick: (item) => ({ isDone: !item.isDone }),
  extend: (item) => ({ name: `${item.name.split(" ")[0]} Berg` }),
  count: (item, seed) => ({ amount: withPart(item.amount, 0, 10 + (seed % 90)) }),
  unit: (item, seed) => ({ amount: withPart(item.amount, 1, UNITS[seed % 3]) }),
  day: (item, seed) => ({ date: withPart(item.date, 0, 10 + (seed % 22)) }),
  month: (item, seed) => ({ date: withPart(item.date, 1, MONTHS[seed % 4]) }),
};

const KINDS = [...Object.keys(CHANGES), "tick", "tick", "extend", "remove", "remove", "add", "add", "move"];
const anyOf = (items) => fc.nat(9999).map((number) => items[number % items.length]);
const user = (kinds) =>
  fc.record({
    acts: fc.array(fc.record({ kind: anyOf(kinds), at: fc.nat(9999), seed: fc.nat(9999) }), {
      minLength: 1,
      maxLength: 3,
    }),
    end: anyOf(["\n", "\n", "\n", "\n", "\n", "\n", "\n", "\r\n"]),
  });

export const sessions = fc.noBias(
  fc.record({
    layout: anyOf(Object.keys(LAYOUTS)),
    seeds: fc.array(fc.nat(9999), { minLength: 2, maxLength: 9 }),
    first: fc.nat(11),
    hasLastEnd: fc.boolean(),
    // If both gave one line a wholly new name and a new place, nothing would be left to show that it is one line.
    users: fc.tuple(user([...KINDS, "rename", "rename"]), user(KINDS)),
  }),
);

function edited(original, acts, freeIds) {
  const items = [...original];
  for (const { kind, at, seed } of acts) {
    const place = at % items.length;
    if (kind === "add" || items.length === 0) items.splice(at % (items.length + 1), 0, itemOf(freeIds.pop(), seed));
    else if (kind === "remove") items.splice(place, 1);
    else if (kind === "move") items.splice(seed % items.length, 0, ...items.splice(place, 1));
    else if (kind === "rename") items[place] = { ...items[place], name: NAMES[freeIds.pop()] };
    else items[place] = { ...items[place], ...CHANGES[kind](items[place], seed) };
  }
  return items;
}

/** The items that keep both users' edits. Undefined if there are none, since the two have contradicted each other. */
function combined(lists, show) {
  const items = [];
  for (const id of new Set(lists.flat().map((item) => item.id))) {
    const [was, mine, theirs] = lists.map((list) => list.find((item) => item.id === id));
    const kept = mine ?? theirs;
    if (!was) items.push(kept);
    else if (mine && theirs) {
      const take = (from, other) =>
        Object.keys(was).map((key) => [key, from[key] === was[key] ? other[key] : from[key]]);
      const [one, another] = [take(mine, theirs), take(theirs, mine)].map(Object.fromEntries);
      if (show(one) !== show(another)) return undefined;
      items.push(one);
    } else if (kept && show(kept) !== show(was)) {
      // No text can tell a line with a wholly new name from a new line. So that may stay, though the other has removed it.
      if (kept.name.startsWith(was.name)) return undefined;
      items.push(kept);
    }
  }
  return items;
}

/** A text's lines in no order, and without their numbers in a list. */
export const contentsOf = (text) => (text.match(/[^\r\n]+/g) ?? []).map((line) => line.replace(/^\d+\. /, "")).sort();

/** The three texts, and the contents of the only right merge, if there is one. */
export function play({ layout, seeds, first, hasLastEnd, users }) {
  const write = (items, end) => items.map(LAYOUTS[layout]).join(end) + (hasLastEnd && items.length > 0 ? end : "");
  const original = seeds.map((seed, at) => itemOf(first + at, seed));
  const sides = users.map(({ acts }, side) =>
    edited(
      original,
      acts,
      [22, 24, 26].map((id) => id + side),
    ),
  );
  const right = combined([original, ...sides], (item) => LAYOUTS[layout](item, 0));
  return {
    texts: [write(original, "\n"), ...sides.map((items, side) => write(items, users[side].end))],
    right: right && contentsOf(write(right, "\n")),
  };
}
