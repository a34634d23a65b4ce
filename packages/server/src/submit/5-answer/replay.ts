import { type Answer, follow, PARENT_VERSION, type PackedRows, unpackRows } from "#protocol";
import type { Call } from "../../call/call.js";
import { rowPacker } from "../../call/projection.js";
import type { ServiceModel, SetModel } from "../../define/model.js";
import { visible } from "../../store/store.js";
import { findAll } from "./read-back.js";

/** A receipt's answer, less what its user may no longer see, and the same rows as they are now. */
export async function replay(call: Call, body: string): Promise<{ answer: Answer; current: PackedRows }> {
  const { model, database } = call.runtime;
  const answer: Answer = JSON.parse(body);
  const saved = unpackRows(answer.saved);
  const readable: SetModel[] = [];
  for (const name of new Set(answer.saved.layouts.map(({ set }) => set))) {
    const set = model.sets.get(name);
    if (set && (await call.mayRead(set))) readable.push(set);
  }
  const scopes = await call.scopesOf(readable);
  const places = saved.map(({ set: name, row }) => {
    const set = model.sets.get(name);
    const key = set && scopes.has(set) && follow(row, set.key, set.key);
    return set && key ? { set, key } : undefined;
  });
  const found = await database.read((session) => findAll(session, places, scopes));

  // The service may have changed since: a field may now be excluded, or a set gone.
  const first = rowPacker(model, (set, field) => fieldsIn(answer, set.name).includes(field));
  const current = rowPacker(model);
  for (const [at, { set, row, gone }] of saved.entries()) {
    const [place, now] = [places[at], visible(found[at])];
    first.add(set, row, gone || !place || (!now && !!scopes.get(place.set)));
    current.add(set, now ?? row, !now);
  }
  return { answer: { ...answer, saved: first.packed }, current: current.packed };
}

const fieldsIn = ({ saved }: Answer, set: string): readonly string[] =>
  saved.layouts.find((layout) => layout.set === set && !layout.gone)?.fields ?? [];

/** What a pruned receipt keeps: the keys and timestamps that a device's later changesets are waiting for. */
export function shrinkReceipt(model: ServiceModel, body: string): string {
  const answer: Answer = JSON.parse(body);
  const isKept = (set: SetModel, field: string): boolean =>
    [...set.key, set.roles.timestamp, PARENT_VERSION].includes(field);
  const packer = rowPacker(model, (set, field) => isKept(set, field) && fieldsIn(answer, set.name).includes(field));
  for (const { set, row, gone } of unpackRows(answer.saved)) packer.add(set, row, gone);
  return JSON.stringify({ ...answer, saved: packer.packed, derived: [], pruned: true } satisfies Answer);
}
