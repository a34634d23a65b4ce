import { randomUUID } from "node:crypto";
import {
  type Answer,
  badRequest,
  encodeValue,
  ensure,
  IfmatchError,
  isPlainObject,
  type Row,
  type RowId,
  rowId,
} from "#protocol";
import { type Call, digestOf } from "../call/call.js";
import { readObject } from "../call/input.js";
import { project, savedRows, withoutBuffers } from "../call/projection.js";
import type { SetModel } from "../define/model.js";
import type { Include } from "../load/include.js";
import { load } from "../load/load.js";
import { parsePlain } from "../submit/1-parse/parse.js";
import { Conflicted } from "../submit/3-compare/report-conflicts.js";
import { submit } from "../submit/submit.js";

// The procedures for a plain tRPC client, whose messages superjson carries as they are.

const REFUSED_NAMES = ["constructor", "prototype", "__proto__"];

/** superjson throws on some names, in words that would not say which field. */
function forSuperjson<R extends Row | null>(set: string, row: R): R {
  const hasRefusedName = (value: unknown): boolean =>
    Array.isArray(value)
      ? value.some(hasRefusedName)
      : isPlainObject(value) &&
        Object.entries(value).some(([name, item]) => REFUSED_NAMES.includes(name) || hasRefusedName(item));
  const field = row && Object.keys(row).find((name) => hasRefusedName(row[name]));
  if (field) {
    throw new IfmatchError(
      "INTERNAL_SERVER_ERROR",
      `${set}.${field} holds JSON with a key that superjson refuses (${REFUSED_NAMES.join(", ")}). Use the generated client for it.`,
    );
  }
  return withoutBuffers(row);
}

/** Puts each association's rows on the rows that they belong to. */
function nest(set: SetModel, stored: readonly Row[], includes: readonly Include[]): Row[] {
  const rows = stored.map((row): Record<string, unknown> => forSuperjson(set.name, project(set, row)));
  for (const { name, link, ...include } of includes) {
    const groups = new Map<RowId, Row[]>();
    for (const row of nest(include.set, include.rows, include.nested))
      ensure(groups, rowId(link.to, row), () => []).push(row);
    for (const row of rows) {
      const related = groups.get(rowId(link.from, row)) ?? [];
      row[name] = link.many ? related : (related[0] ?? null);
    }
  }
  return rows;
}

export async function plainLoad(
  call: Call,
  set: SetModel,
  options: unknown,
  named?: { name: string; input: unknown },
): Promise<object> {
  const { rows, includes, next, total } = await load(call, set, options, named);
  return { rows: nest(set, rows, includes), next, ...(total !== undefined && { total }) };
}

export function plainQuery(call: Call, set: SetModel, name: string, given: unknown): Promise<object> {
  const { input, ...options } = readObject("A query", given ?? {});
  return plainLoad(call, set, options, { name, input });
}

export async function plainSubmit(call: Call, input: unknown): Promise<object> {
  const { id, changes } = readObject("A changeset", input, ["id", "changes"]);
  const present = ({ saved: packed, resolved, parentsFrom }: Answer, rows: Answer["saved"] = packed): object => {
    const all = savedRows(call.runtime.model, rows).map((each) => ({ ...each, row: forSuperjson(each.set, each.row) }));
    const saved = all.slice(0, all.length - parentsFrom.length);
    const placed = resolved.map((each) => ({ ...each, set: saved[each.change]?.set, key: saved[each.change]?.key }));
    return { id: id ?? randomUUID(), saved, parents: all.slice(saved.length), resolved: placed };
  };
  let reply: object | undefined;
  try {
    const outcome = await submit(call, {
      id: id as string | undefined,
      digest: id === undefined ? undefined : digestOf(JSON.stringify(encodeValue(changes))),
      parse: () => parsePlain(call.runtime, changes),
      inspect: (answer) => {
        reply = present(answer);
      },
    });
    switch (outcome.kind) {
      case "applied":
        return reply ?? present(outcome.answer);
      case "replayed":
        return present(outcome.answer, outcome.answer.pruned ? outcome.current : undefined);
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
    );
  }
}
