import { badRequest, parseFilter, pastLimit, type Row, setsReadBy } from "#protocol";
import type { Call } from "../call/call.js";
import type { SetModel } from "../define/model.js";
import { cursorValues, sealCursor } from "../load/cursor.js";
import { ReadSets } from "../load/read-sets.js";
import { Budget } from "../store/budget.js";
import { presentGroup } from "./measures.js";
import { type AskedAggregate, nameOf, parseAggregate } from "./options.js";

export interface Aggregated {
  readonly groups: Row[];
  readonly next: string | null;
}

/** Groups and measures the rows that a load would show this caller, by one statement. */
export function aggregate(call: Call, set: SetModel, input: unknown): Promise<Aggregated> {
  return call.observe(
    "aggregate",
    () => readGroups(call, set, input),
    ({ groups }) => ({ rows: groups.length }),
  );
}

async function readGroups(call: Call, set: SetModel, input: unknown): Promise<Aggregated> {
  const { limits } = call.runtime;
  const request = parseAggregate(call, set, input);
  const { groupBy, measures, sorts, take = limits.maxGroups } = request;
  const filter = parseFilter(call.sight.description, call.sight.describe(set), request.where, limits);
  const after = parseAfter(call, set, request);

  const read = new ReadSets(call);
  await read.admit([set.name, ...setsReadBy(filter)]);
  const scopes = await read.scopes();
  const matching = { scope: scopes.get(set), relatedScopes: scopes, where: [filter] };

  const { groups, hasMore } = await call.read((session) => {
    const budget = Budget.whole(limits.maxReplyBytes);
    return session.aggregate(set, { ...matching, groupBy, measures, sorts, after, take, budget });
  }, "one statement");
  // Whoever asks for no page would take the first groups for all of them.
  if (hasMore && request.take === undefined)
    throw pastLimit('Without "take", the number of groups', "maxGroups", limits.maxGroups);

  const last = hasMore ? groups.at(-1) : undefined;
  return {
    groups: groups.map((group) => presentGroup(set, group, measures)),
    next: last ? sealCursor([signature(set, request), ...last.sortValues]) : null,
  };
}

function signature(set: SetModel, { sorts }: AskedAggregate): string {
  return `${set.name} groups:${sorts.map((sort) => (sort.descending ? "-" : "") + nameOf(sort)).join()}`;
}

function parseAfter(call: Call, set: SetModel, request: AskedAggregate): readonly unknown[] | undefined {
  const { after, sorts } = request;
  if (after === undefined || after === null) return undefined;
  const values = cursorValues(set, after, signature(set, request), call.runtime.limits);
  if (values && sorts.length > 0 && values.length === sorts.length) return values;
  throw badRequest(`"after" must be the "next" of an aggregate of ${set.name} with the same groupBy and orderBy.`);
}
