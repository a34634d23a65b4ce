import type { NewsReply } from "#protocol";
import { type Call, digestOf } from "../call/call.js";
import { openCursor, sealCursor } from "../load/cursor.js";
import { LogGap } from "../store/store.js";
import { readableSets } from "./pull.js";
import { type Audience, touchedSince } from "./touched.js";

/** For live loads: the sets, by their composition's root, with a write of a row that the caller can see or could see before. */
export async function news(call: Call, cursor: unknown): Promise<NewsReply> {
  const { model, limits } = call.runtime;
  const sets = await readableSets(
    call,
    [...model.sets.values()].filter((set) => !set.parent),
  );
  const audiences: Audience[] = [];
  for (const set of sets) if (!set.parent) audiences.push({ set, scope: await call.wholeScopeOf(set), where: [] });

  // A cursor serves only the same user, `scopeVersion`, readable sets and access.
  const access = digestOf(
    JSON.stringify([call.user, call.scopeVersion, sets.map(({ name }) => name)]) + call.sight.mark,
  );
  const [from, madeFor] = openCursor(cursor, limits) ?? [];
  if (typeof from === "string" && madeFor === access) {
    try {
      const { touched, position } = await call.read((session) => touchedSince(session, from, audiences));
      return { sets: [...touched].map(({ set }) => set.name), cursor: sealCursor([position, access]) };
    } catch (error) {
      if (!(error instanceof LogGap)) throw error;
    }
  }
  return { sets: null, cursor: sealCursor([await call.read(({ log }) => log.head(), "one statement"), access]) };
}
