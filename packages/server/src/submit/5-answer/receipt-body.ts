import { type Answer, encodeValue, follow, PARENT_VERSION, type PackedRows, type Row, unpackRows } from "#protocol";
import { type Call, digestOf } from "../../call/call.js";
import { project, rowPacker } from "../../call/projection.js";
import type { ServiceModel, SetModel } from "../../define/model.js";
import { Budget } from "../../store/budget.js";
import { HIDDEN, visible } from "../../store/store.js";
import type { Change } from "../1-parse/change.js";
import { findAll } from "./read-back.js";

/**
 * The answer as a receipt keeps it. A change that wrote nothing must not cost its whole row, so that is left out, and
 * read again for a retry. Undefined if the answer is kept as it is.
 */
export function withoutUnwritten(model: ServiceModel, answer: Answer, changes: readonly Change[]): Answer | undefined {
  const wroteNothing = ({ op, values, actions }: Change): boolean =>
    op === "check" || (op === "update" && actions.length === 0 && Object.keys(values).length === 0);
  if (!changes.some(wroteNothing)) return undefined;
  const packer = rowPacker(model);
  const unwritten: [number, string][] = [];
  for (const [at, { set, row, gone }] of unpackRows(answer.saved).entries()) {
    const change = changes[at];
    const isLeftOut = !gone && !!change && wroteNothing(change);
    if (isLeftOut) unwritten.push([at, digestOfRow(change.set, row)]);
    packer.add(set, row, gone || isLeftOut);
  }
  return { ...answer, saved: packer.packed, unwritten };
}

const digestOfRow = (set: SetModel, row: Row): string => digestOf(JSON.stringify(encodeValue(project(set, row))));

export interface Recalled {
  readonly answer: Answer;
  readonly current: PackedRows;
  /** The caller can see every row that the answer shows. */
  readonly isAllVisible: boolean;
}

/** A receipt's answer, less what its user may no longer see, and the same rows as they are now. */
export async function answerFromReceipt(call: Call, body: string): Promise<Recalled> {
  const { model, limits } = call.runtime;
  const { unwritten, ...answer }: Answer = JSON.parse(body);
  const digests = new Map(unwritten);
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
  const found = await call.read((session) => findAll(session, places, scopes, Budget.whole(limits.maxReplyBytes)));

  // The service may have changed since: a field may now be excluded, or a set gone.
  const first = rowPacker(model, (set, field) => fieldsIn(answer, set.name)?.includes(field) ?? true);
  let isAllVisible = true;
  const current = rowPacker(model);
  for (const [at, { set, row, gone }] of saved.entries()) {
    const [place, now] = [places[at], visible(found[at])];
    // Under a scope or a policy, a row that is not found may be one that is now hidden.
    const mayBeHidden = !place || (!now && (!!scopes.get(place.set) || model.onTransaction.length > 0));
    if (place && now && digests.has(at) && digests.get(at) === digestOfRow(place.set, now)) first.add(set, now);
    else first.add(set, row, gone || mayBeHidden);
    isAllVisible &&= gone ? found[at] !== HIDDEN : !mayBeHidden;
    current.add(set, now ?? row, !now);
  }
  return { answer: { ...answer, saved: first.packed }, current: current.packed, isAllVisible };
}

const fieldsIn = ({ saved }: Answer, set: string): readonly string[] | undefined =>
  saved.layouts.find((layout) => layout.set === set && !layout.gone)?.fields;

/** What a pruned receipt keeps: the keys and timestamps that a device's later changesets are waiting for. Nothing, if it wrote nothing. */
export function shrinkReceipt(model: ServiceModel, body: string): string | undefined {
  const { unwritten = [], ...answer }: Answer = JSON.parse(body);
  if (unwritten.length === answer.saved.rows.length) return undefined;
  const isKept = (set: SetModel, field: string): boolean =>
    [...set.key, set.roles.timestamp, PARENT_VERSION].includes(field);
  const packer = rowPacker(model, (set, field) => isKept(set, field) && !!fieldsIn(answer, set.name)?.includes(field));
  for (const { set, row, gone } of unpackRows(answer.saved)) packer.add(set, row, gone);
  return JSON.stringify({ ...answer, saved: packer.packed, derived: [], pruned: true } satisfies Answer);
}
