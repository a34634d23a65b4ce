import { encodeValue, ensure, FIRST_REVISION, type PackedRows, type Row, unpackRows } from "#protocol";
import type { ServiceModel } from "../../define/model.js";
import { latestOf } from "../../define/revisions.js";
import { fromReceiptBody, type KeptAnswer } from "../5-answer/server-answer.js";
import { upgradeValues } from "../revisions/steps.js";

/** Reads a receipt's body, with its rows as the service's own revision would have kept them. */
export function readReceipt(model: ServiceModel, body: string): KeptAnswer {
  const kept = fromReceiptBody(body);
  const { saved, effects } = kept.answer;
  const rows = {
    saved: upgradeRows(model, saved),
    ...(effects && { effects: { ...effects, rows: upgradeRows(model, effects.rows) } }),
  };
  return { ...kept, answer: { ...kept.answer, ...rows } };
}

function upgradeRows(model: ServiceModel, packed: PackedRows): PackedRows {
  const revision = packed.layouts[0]?.revision ?? FIRST_REVISION;
  if (revision >= latestOf(model.revisions)) return packed;
  const layouts: PackedRows["layouts"][number][] = [];
  const numbers = new Map<string, number>();
  const rows = unpackRows(packed).map(({ set, row, gone, part = false }) => {
    const upgraded = upgradeRow(model, set, revision, row);
    const layout = { set, fields: Object.keys(upgraded), dates: [], gone, part };
    const number = ensure(numbers, JSON.stringify(layout), () => layouts.push(layout) - 1);
    return [number, ...Object.values(upgraded).map((value) => encodeValue(value))];
  });
  return { layouts, rows };
}

function upgradeRow(model: ServiceModel, set: string, revision: number, row: Row): Row {
  try {
    return upgradeValues(model, { set, op: "update", revision, isOriginal: true }, row);
  } catch {
    // The changeset is saved, and its retry must be told so whatever an `upgrade` makes of it.
    return row;
  }
}
