import type { NewsReply } from "#protocol";
import { type Call, digestOf, type Scopes } from "../call/call.js";
import type { SetModel } from "../define/model.js";
import { openCursor, sealCursor } from "../load/cursor.js";
import { LogGap, type LogPosition, type Session, visible } from "../store/store.js";
import type { Task } from "../store/task.js";
import { changedRows, wereShown } from "./changes.js";
import { BATCH_SIZE } from "./progress.js";
import { readableSets } from "./pull.js";

/** What a caller has been told of. */
export interface Known {
  readonly position: LogPosition;
  /** Stands for the user, their `scopeVersion` and the sets that they may read. */
  readonly access: string;
}

export interface News {
  /** The sets, by their composition's root, with a write of a row that the caller can see or could see before. */
  readonly sets: readonly SetModel[];
  /** False if the log could not tell, and `sets` are all that the caller may read. */
  readonly isExact: boolean;
  readonly now: Known;
}

/** With `isOneEnough`, it stops at the first set that has any. */
export async function newsSince(call: Call, known: Known | undefined, isOneEnough: boolean): Promise<News> {
  const sets = await readableSets(
    call,
    [...call.runtime.model.sets.values()].filter((set) => !set.parent),
  );
  const roots = sets.filter((set) => !set.parent);
  const scopes = await call.scopesOf(roots);
  const access = digestOf(JSON.stringify([call.user, call.scopeVersion, sets.map(({ name }) => name)]));
  if (known?.access === access) {
    try {
      const { found, position } = await call.read((session) => readNews(session, known.position, scopes, isOneEnough));
      return { sets: found, isExact: true, now: { position, access } };
    } catch (error) {
      if (!(error instanceof LogGap)) throw error;
    }
  }
  return {
    sets: roots,
    isExact: false,
    now: { position: await call.read(({ log }) => log.head(), "one statement"), access },
  };
}

function* readNews(
  session: Session,
  from: LogPosition,
  scopes: Scopes,
  isOneEnough: boolean,
): Task<{ found: SetModel[]; position: LogPosition }> {
  const found: SetModel[] = [];
  for (let position = from; ; ) {
    const unknown = [...scopes.keys()].filter((set) => !found.includes(set));
    const batch = yield* session.log.read(position, unknown, BATCH_SIZE);
    for (const [set, changed] of changedRows(batch.entries)) {
      const rows = yield* session.find(
        set,
        changed.map(({ key }) => key),
        { scope: scopes.get(set), only: set.key },
      );
      const entries = changed.flatMap((each) => each.entries);
      if (rows.some(visible) || (yield* wereShown(session, scopes, set, entries, [])).length > 0) found.push(set);
      if (found.length === (isOneEnough ? 1 : scopes.size)) return { found, position: yield* session.log.head() };
    }
    if (batch.caughtUp) return { found, position: batch.position };
    position = batch.position;
  }
}

/** For live loads. */
export async function news(call: Call, cursor: unknown): Promise<NewsReply> {
  const [position, access] = openCursor(cursor, call.runtime.limits) ?? [];
  const known = typeof position === "string" && typeof access === "string" ? { position, access } : undefined;
  const { sets, isExact, now } = await newsSince(call, known, false);
  return { sets: isExact ? sets.map(({ name }) => name) : null, cursor: sealCursor([now.position, now.access]) };
}
