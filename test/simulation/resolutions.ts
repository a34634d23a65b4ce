// How a user settles one conflict, and what the history is told that they mean by it.

import { LIBRARY } from "./library.js";
import { marksOf, merged } from "./marks.js";
import { resolveAtRandom } from "./orders.js";
import { TALLIES, tallyValues } from "./tallies.js";

/** A step's origin begins with its note's. */
const rootOf = (origin) => origin.slice(0, origin.indexOf("]") + 1);

const originOf = ({ current, original, store }) => (current ?? original ?? store)?.origin;

/** Both sides' marks in a text, and the user's value in any other field. */
function mergedValues({ overlap, original, current, store }) {
  const both = (field) =>
    field in { log: 1, side: 1 } ? merged(original?.[field], current[field], store[field]) : current[field];
  return Object.fromEntries(overlap.map((field) => [field, both(field)]));
}

function choose({ options, canRestore }, { random, habits }) {
  if (canRestore && !habits.isAlone && random.chance(60)) return "Restore";
  const choice = options.includes("Merge") && random.chance(50) ? "Merge" : random.pick(options);
  // A row that is put back is another row, with which the forms on the old one rightly conflict.
  return habits.isAlone ? "StoreWins" : choice;
}

/** The user has seen both sides of a conflict's row, or of one of its children, and wants theirs whole. */
function impose({ client, witness }, row) {
  const { set, key, current, store } = row;
  // The resolution covers a removal that waits behind the edit, and the user has now seen what that will delete.
  const isRemoved = !current || !client[set].get(key);
  witness("consented", [...marksOf(store), ...marksOf(isRemoved && current)]);
  witness("restored", originOf(row));
  // To insist on a document's removal is to give up the edits of its children.
  if (row.children && isRemoved && store) witness("gaveUp", store.origin);
}

/** What "Merge" needs to be told of a document's child. */
function decide(user, child) {
  const { set, key, isContested } = child;
  if (!isContested) return { set, key, values: mergedValues(child) };
  const keep = user.random.pick(["mine", "theirs"]);
  user.count("contested children");
  if (keep === "mine") impose(user, child);
  else user.witness("gaveUp", originOf(child));
  return { set, key, keep };
}

export function resolve(user, conflict) {
  const { witness, count } = user;
  if (TALLIES.includes(conflict.set)) return conflict.resolve("Merge", tallyValues(conflict));
  if (LIBRARY.includes(conflict.set)) return resolveAtRandom(user, conflict);
  const resolution = choose(conflict, user);
  // No resolution may touch a child that the user had never loaded.
  const children = conflict.children?.filter(({ theirs }) => theirs !== "unseen") ?? [];
  const origin = originOf(conflict) ?? children.map(originOf).filter(Boolean).map(rootOf)[0];
  user.trace(`  ${user.name} answers ${conflict.kind} on ${origin} with ${resolution}`);
  if (conflict.children) count("document conflicts");
  if (resolution === "StoreWins") {
    witness("gaveUp", origin ?? "");
    return conflict.resolve(resolution);
  }
  if (resolution === "ClientWins") for (const row of [conflict, ...children]) impose(user, row);
  // A deleted document comes back with the children that the user had, which its conflict does not list.
  if (resolution === "ClientWins" && conflict.children && !conflict.store) witness("restoredChildren", origin);
  for (const { current } of [conflict, ...children]) witness("chose", marksOf(current));
  if (resolution === "Restore") {
    count("restores");
    witness("revived", rootOf(origin ?? conflict.newChild.current.origin));
  }
  if (resolution !== "Merge") return conflict.resolve(resolution);
  const choices = conflict.store ? children.map((child) => decide(user, child)) : [];
  conflict.resolve(resolution, mergedValues(conflict), choices);
}
