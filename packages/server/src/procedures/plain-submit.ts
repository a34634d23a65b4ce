import { randomUUID } from "node:crypto";
import { badRequest, type Effects, encodeValue, type PackedRows, type SavedRow } from "#protocol";
import { type Call, digestOf } from "../call/call.js";
import { readObject } from "../call/input.js";
import { savedRows, withoutBuffers } from "../call/projection.js";
import { parsePlain } from "../submit/1-parse/parse.js";
import { Conflicted } from "../submit/3-compare/report-conflicts.js";
import type { FirstAnswer } from "../submit/5-answer/server-answer.js";
import { readSealedAt } from "../submit/receipts/expiry.js";
import { submit } from "../submit/submit.js";
import { forSuperjson, hasRefusedName } from "./for-superjson.js";

// Saves for a plain tRPC client, whose messages superjson carries as they are.

/** A side effect that superjson cannot carry must not fail the save, so its set counts as out of date. */
function plainEffects({ runtime }: Call, { rows, stale = [] }: Effects): { effects: SavedRow[]; stale: string[] } {
  const all = savedRows(runtime.model, rows);
  const left = new Set([...stale, ...all.filter(({ row }) => hasRefusedName(row)).map(({ set }) => set)]);
  return { effects: withoutBuffers(all.filter(({ set }) => !left.has(set))), stale: [...left] };
}

export async function plainSubmit(call: Call, input: unknown): Promise<object> {
  const { id, sealedAt, changes } = readObject("A changeset", input, ["id", "sealedAt", "changes"]);
  const present = (
    { saved: packed, resolved, parentsFrom, effects }: FirstAnswer,
    rows: PackedRows = packed,
  ): object => {
    const all = savedRows(call.runtime.model, rows).map((each) => ({ ...each, row: forSuperjson(each.set, each.row) }));
    const saved = all.slice(0, all.length - parentsFrom.length);
    const placed = resolved.map((each) => ({ ...each, set: saved[each.change]?.set, key: saved[each.change]?.key }));
    const others = effects && plainEffects(call, effects);
    return { id: id ?? randomUUID(), saved, parents: all.slice(saved.length), resolved: placed, ...others };
  };
  let reply: object | undefined;
  try {
    const outcome = await submit(call, {
      id: id as string | undefined,
      sealedAt: readSealedAt(sealedAt),
      digest: id === undefined ? undefined : digestOf(JSON.stringify(encodeValue(changes))),
      parse: () => parsePlain(call, changes),
      inspect: (answer) => {
        reply = present(answer);
      },
    });
    switch (outcome.kind) {
      case "applied":
        return reply ?? present(outcome.answer);
      case "replayed":
        // A plain client cannot fill a row in.
        return present(outcome.first, outcome.first.kind === "whole" ? outcome.first.saved : outcome.current);
      case "spent":
        throw badRequest(`The id ${id} is spent. Give the changeset a new one.`);
    }
  } catch (error) {
    if (!(error instanceof Conflicted)) throw error;
    throw new Conflicted(
      error.conflicts.map((each) => ({
        ...each,
        key: forSuperjson(each.set, each.key),
        store: forSuperjson(each.set, each.store),
      })),
      error.unreported,
    );
  }
}
