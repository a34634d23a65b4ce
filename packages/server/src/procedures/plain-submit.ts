import { randomUUID } from "node:crypto";
import { badRequest, type Effects, encodeValue, type PackedRows, type Row, type SavedRow } from "#protocol";
import { type Call, digestOf } from "../call/call.js";
import { readObject } from "../call/input.js";
import { savedRows } from "../call/projection.js";
import type { Alongside } from "../define/rules.js";
import { parsePlain } from "../submit/1-parse/parse.js";
import { Conflicted } from "../submit/3-compare/report-conflicts.js";
import type { FirstAnswer } from "../submit/5-answer/server-answer.js";
import { readSealedAt } from "../submit/receipts/expiry.js";
import { type Outcome, type Submission, submit } from "../submit/submit.js";
import { forSuperjson, hasRefusedName } from "./for-superjson.js";

// Saves in the form that is written by hand: by a plain tRPC client, or by a job that calls `host.submit`.

/** How the rows of an answer get to whoever has asked. */
interface Carrier {
  /** Throws if the row cannot go. */
  carry<R extends Row | null>(set: string, row: R): R;
  canCarry(row: Row | null): boolean;
}

const SUPERJSON: Carrier = { carry: forSuperjson, canCarry: (row) => !hasRefusedName(row) };
const IN_PROCESS: Carrier = { carry: (_, row) => row, canCarry: () => true };

export async function plainSubmit(call: Call, input: unknown): Promise<object> {
  const { id, submission } = readChangeset(call, input);
  let reply: object | undefined;
  try {
    // Before the commit, so that a row which superjson cannot carry is not saved.
    const inspect = (answer: FirstAnswer): void => {
      reply = present(call, SUPERJSON, id, answer);
    };
    const outcome = await submit(call, { ...submission, inspect });
    return outcome.kind === "applied" && reply ? reply : replyTo(call, SUPERJSON, id, outcome);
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

export async function submitInProcess(call: Call, input: unknown, alongside: Alongside | undefined): Promise<object> {
  const { id, submission } = readChangeset(call, input);
  return replyTo(call, IN_PROCESS, id, await submit(call, { ...submission, alongside }));
}

/** `id` is the one for the reply. */
function readChangeset(call: Call, input: unknown): { id: unknown; submission: Submission } {
  const { id, sealedAt, changes } = readObject("A changeset", input, ["id", "sealedAt", "changes"]);
  const submission: Submission = {
    id: id as string | undefined,
    sealedAt: readSealedAt(sealedAt),
    digest: id === undefined ? undefined : digestOf(JSON.stringify(encodeValue(changes))),
    parse: () => parsePlain(call, changes),
  };
  return { id: id ?? randomUUID(), submission };
}

function replyTo(call: Call, carrier: Carrier, id: unknown, outcome: Outcome): object {
  switch (outcome.kind) {
    case "applied":
      return present(call, carrier, id, outcome.answer);
    case "replayed": {
      const { first, current } = outcome;
      // A plain client cannot fill a row in.
      return present(call, carrier, id, first, first.kind === "whole" ? first.saved : current);
    }
    case "spent":
      throw badRequest(`The id ${id} is spent. Give the changeset a new one.`);
  }
}

function present(
  call: Call,
  carrier: Carrier,
  id: unknown,
  answer: FirstAnswer,
  rows: PackedRows = answer.saved,
): object {
  const { resolved, parentsFrom, effects } = answer;
  const all = savedRows(call.runtime.model, rows).map((each) => carried(carrier, each));
  const saved = all.slice(0, all.length - parentsFrom.length);
  const placed = resolved.map((each) => ({ ...each, set: saved[each.change]?.set, key: saved[each.change]?.key }));
  const others = effects && plainEffects(call, carrier, effects);
  return { id, saved, parents: all.slice(saved.length), resolved: placed, ...others };
}

const carried = ({ carry }: Carrier, { set, key, row }: SavedRow): SavedRow => ({
  set,
  key: carry(set, key),
  row: carry(set, row),
});

/** A side effect that cannot be carried must not fail the save, so its set counts as out of date. */
function plainEffects({ runtime }: Call, carrier: Carrier, { rows, stale = [] }: Effects): object {
  const all = savedRows(runtime.model, rows);
  const left = new Set([...stale, ...all.filter(({ row }) => !carrier.canCarry(row)).map(({ set }) => set)]);
  const effects = all.filter(({ set }) => !left.has(set)).map((each) => carried(carrier, each));
  return { effects, stale: [...left] };
}
