import {
  type Answer,
  decodeValue,
  type Effects,
  type Encoded,
  encodeValue,
  follow,
  PARENT_VERSION,
  type PackedRows,
  pick,
  type Row,
  type RowPacker,
  sameFields,
  type UnpackedRow,
  unpackRows,
} from "#protocol";
import { type Call, digestOf } from "../../call/call.js";
import { project, rowPacker } from "../../call/projection.js";
import type { ServiceModel, SetModel } from "../../define/model.js";
import { Budget } from "../../store/budget.js";
import { type Found, HIDDEN, visible } from "../../store/store.js";
import type { Change } from "../changeset/change.js";
import type { Applied } from "./answer.js";
import { versionFields } from "./lean.js";
import { findAll, type Located } from "./read-back.js";
import { hasParts } from "./released-servers.js";

/**
 * The answer as a receipt keeps it. A change that wrote nothing must not cost its whole row, so that is left out, and
 * read again for a retry. Undefined if the answer is kept as it is.
 */
export function withoutUnwritten(
  model: ServiceModel,
  { answer, rows }: Applied,
  changes: readonly Change[],
): Answer | undefined {
  const wroteNothing = ({ op, values, actions }: Change): boolean =>
    op === "check" || (op === "update" && actions.length === 0 && Object.keys(values).length === 0);
  if (!changes.some(wroteNothing)) return undefined;
  const packer = rowPacker(model);
  const unwritten: [number, string][] = [];
  for (const [at, { set, row, gone, part }] of unpackRows(answer.saved).entries()) {
    const change = changes[at];
    const isLeftOut = !gone && !!change && wroteNothing(change);
    if (isLeftOut) unwritten.push([at, digestOfRow(change.set, rows[at]?.after as Row)]);
    if (part && !isLeftOut) packer.addPart(set, row);
    else packer.add(set, row, gone || isLeftOut);
  }
  return { ...answer, saved: packer.packed, unwritten };
}

const digestOfRow = (set: SetModel, row: Row): string => digestOf(JSON.stringify(encodeValue(project(set, row))));

export interface Recalled {
  readonly answer: Answer;
  /** The rows of `saved` and of `effects`, as they are now. */
  readonly current: PackedRows;
  readonly currentEffects: PackedRows | undefined;
  /** The caller can see every row that `saved` shows. */
  readonly isAllVisible: boolean;
}

/** A row of a receipt, beside what the caller finds under its key today. */
interface Revisited extends UnpackedRow {
  /** Undefined if the set is gone, or the caller may no longer read it. */
  readonly place: Located | undefined;
  readonly found: Found;
  /** Under a scope or a policy, a row that is not found may be one that is now hidden. */
  readonly mayBeHidden: boolean;
}

/**
 * A receipt's answer, less what its user may no longer see, and the same rows as they are now. A lean receipt's rows are
 * made whole again where nobody has written them since.
 */
export async function answerFromReceipt(call: Call, body: string): Promise<Recalled> {
  const { model } = call.runtime;
  const { unwritten, effects, pruned, ...answer }: Answer = JSON.parse(body);
  const saved = unpackRows(answer.saved);
  const all = await revisit(call, [...saved, ...(effects ? unpackRows(effects.rows) : [])]);

  // The service may have changed since: a field may now be excluded, or a set gone.
  const [first, current] = [packerLike(model, answer.saved), rowPacker(model)];
  const digests = new Map(unwritten);
  let isAllVisible = true;
  for (const [at, { set, row, gone, part, place, found, mayBeHidden }] of all.slice(0, saved.length).entries()) {
    const now = visible(found);
    const isAsSaved =
      place &&
      now &&
      (part ? hasSameVersion(place.set, row, now) : digests.has(at) && digests.get(at) === digestOfRow(place.set, now));
    if (isAsSaved) first.add(set, now);
    else if (part && !mayBeHidden) first.addPart(set, row);
    else first.add(set, row, gone || mayBeHidden);
    current.add(set, now ?? row, !now);
    isAllVisible &&= gone ? found !== HIDDEN : !mayBeHidden;
  }
  // A lean receipt only says that it is pruned for a released server's sake. Real pruning leaves no parts.
  const isPruned = hasParts(first.packed) || (pruned && !hasParts(answer.saved));
  const recalled = {
    answer: { ...answer, saved: first.packed, ...(isPruned && { pruned: true }) },
    current: current.packed,
    currentEffects: undefined,
    isAllVisible,
  };
  if (!effects) return recalled;

  const [rows, currentEffects] = [packerLike(model, effects.rows), rowPacker(model)];
  const before: Encoded[] = [];
  for (const [at, { set, row, gone, place, found, mayBeHidden }] of all.slice(saved.length).entries()) {
    if (!place) continue;
    rows.add(set, row, gone || mayBeHidden);
    currentEffects.add(set, visible(found) ?? row, !visible(found));
    before.push(tokensIn(effects.before[at], !gone && mayBeHidden ? [] : place.set.roles.ownTokens));
  }
  const shown = { ...effects, rows: rows.packed, before };
  return { ...recalled, answer: { ...recalled.answer, effects: shown }, currentEffects: currentEffects.packed };
}

function hasSameVersion(set: SetModel, saved: Row, now: Row): boolean {
  const fields = versionFields(set);
  return fields.length > 0 && sameFields(fields, saved, now);
}

async function revisit(call: Call, rows: readonly UnpackedRow[]): Promise<Revisited[]> {
  const { model, limits } = call.runtime;
  const readable: SetModel[] = [];
  for (const name of new Set(rows.map(({ set }) => set))) {
    const set = model.sets.get(name);
    if (set && (await call.mayRead(set))) readable.push(set);
  }
  const scopes = await call.scopesOf(readable);
  const places = rows.map(({ set: name, row }) => {
    const set = model.sets.get(name);
    const key = set && scopes.has(set) && follow(row, set.key, set.key);
    return set && key ? { set, key } : undefined;
  });
  // A retry must get its answer, so there is room for the side effects and for rows that have grown since.
  const found = await call.read((session) => findAll(session, places, scopes, Budget.whole(2 * limits.maxReplyBytes)));
  return rows.map((row, at) => {
    const place = places[at];
    const isGuarded = !!place && (!!scopes.get(place.set) || model.onTransaction.length > 0);
    return { ...row, place, found: found[at], mayBeHidden: !place || (isGuarded && !visible(found[at])) };
  });
}

/** Packs only the fields that the whole rows in `packed` have, and of those only the ones that `keeps`. */
function packerLike(
  model: ServiceModel,
  packed: PackedRows,
  keeps: (set: SetModel, field: string) => boolean = () => true,
): RowPacker {
  const fieldsOf = (set: SetModel): readonly string[] | undefined =>
    packed.layouts.find((layout) => layout.set === set.name && !layout.gone && !layout.part)?.fields;
  return rowPacker(model, (set, field) => keeps(set, field) && (fieldsOf(set)?.includes(field) ?? true));
}

/** One item of `Effects.before`, with these fields alone. */
function tokensIn(encoded: Encoded | undefined, fields: readonly string[]): Encoded {
  const tokens = decodeValue(encoded) as Row | null | undefined;
  return tokens ? encodeValue(pick(fields, tokens)) : null;
}

/** What a pruned receipt keeps: the keys and timestamps that a device's later changesets are waiting for. Nothing, if it wrote nothing. */
export function shrinkReceipt(model: ServiceModel, body: string): string | undefined {
  const { unwritten = [], ...answer }: Answer = JSON.parse(body);
  if (unwritten.length === answer.saved.rows.length) return undefined;
  const isKept = (set: SetModel, field: string): boolean =>
    [...set.key, set.roles.timestamp, PARENT_VERSION].includes(field);
  const shrunk = (packed: PackedRows): PackedRows => {
    const packer = packerLike(model, packed, isKept);
    for (const { set, row, gone } of unpackRows(packed)) packer.add(set, row, gone);
    return packer.packed;
  };
  const timestamps = ({ rows, before }: Effects): Encoded[] =>
    unpackRows(rows).map(({ set }, at) => tokensIn(before[at], [model.sets.get(set)?.roles.timestamp ?? ""]));
  const effects = answer.effects && {
    ...answer.effects,
    rows: shrunk(answer.effects.rows),
    before: timestamps(answer.effects),
  };
  return JSON.stringify({
    ...answer,
    saved: shrunk(answer.saved),
    ...(effects && { effects }),
    derived: [],
    pruned: true,
  } satisfies Answer);
}
