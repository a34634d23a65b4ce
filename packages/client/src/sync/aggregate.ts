import {
  type AggregateReply,
  type AggregateRequest,
  decodeValue,
  encodeValue,
  IfmatchError,
  type Row,
} from "#protocol";
import type { Link } from "../link/link.js";
import type { SetModel } from "../model/sets.js";

/** One page of groups, with the cursor of the next. */
export type Groups<G = Row> = readonly G[] & {
  /** Pass it as `after` for the next groups. Null on the last page. */
  readonly next: string | null;
};

/** Asks the server for totals. Nothing of them enters the cache. */
export async function aggregate(link: Link, set: SetModel, given: Row): Promise<Groups> {
  const options = link.state.bases.keys.within(given);
  const where = options?.where && set.description.spellFilter?.(options.where);
  const request: AggregateRequest = { set: set.name, options: encodeValue(where ? { ...options, where } : options) };
  const { groups, next } = await link.call<AggregateReply>("aggregate", request).catch(blameOlderServer);
  return Object.defineProperty([...(decodeValue(groups) as Row[])], "next", { value: next }) as unknown as Groups;
}

/** Any other missing procedure means that the service is mounted elsewhere. This one may only be newer than the server. */
function blameOlderServer(error: IfmatchError): never {
  if (error.code !== "SETUP" || !error.message.includes("has no procedure")) throw error;
  const message = `The server may run an older ifmatch, which has no aggregate. If so, upgrade it. Otherwise: ${error.message}`;
  throw new IfmatchError("SETUP", message, { cause: error });
}
