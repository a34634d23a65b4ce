import { badRequest, checkKind, type PullReply } from "#protocol";
import { type Call, digestOf } from "../call/call.js";
import { readArray } from "../call/input.js";
import { rowPacker } from "../call/projection.js";
import { rootOf, type SetModel, setNamed, withDescendants } from "../define/model.js";
import { afterDownload, beforeDownload } from "../load/download.js";
import { LogGap } from "../store/store.js";
import type { Task } from "../store/task.js";
import { addChanges } from "./changes.js";
import { Filters } from "./filters.js";
import { isBatchOvertaken, isDownloadOvertaken } from "./overtaken.js";
import { MAX_PULLED, openProgress, type Progress, type Stage, sealProgress } from "./progress.js";
import { ReplyBuilder } from "./reply-builder.js";

/** What one transaction of a pull came to. */
interface Gathered extends Pick<PullReply, "reset" | "restarted" | "done" | "total"> {
  readonly reply: ReplyBuilder;
  readonly progress: Omit<Progress, "filters">;
}

/** The sets that a pull reads. `roots` leaves out the children of compositions, which travel with their parents. */
interface Pulled {
  readonly sets: readonly SetModel[];
  readonly roots: readonly SetModel[];
  readonly size: number;
}

/** A set that this user may not read is left out, so that the others still sync. */
export async function readableSets(call: Call, roots: readonly SetModel[]): Promise<SetModel[]> {
  const sets: SetModel[] = [];
  for (const set of roots.flatMap(withDescendants)) if (await call.mayRead(set)) sets.push(set);
  return sets;
}

export async function isShutOut(call: Call): Promise<boolean> {
  for (const set of call.runtime.model.sets.values()) if (await call.mayRead(set)) return false;
  return true;
}

export async function pull(call: Call, request: Record<string, unknown>): Promise<PullReply> {
  const { model, limits } = call.runtime;
  if (!model.sync) throw badRequest(`The service ${model.name} keeps no change feed. Add .sync() to it.`);
  const asked = new Set(readArray('"sets"', request.sets).map((name) => rootOf(setNamed(model, name))));
  const sets = await readableSets(
    call,
    [...model.sets.values()].filter((each) => asked.has(each)),
  );
  await beforeDownload(call, sets);
  const scopes = await call.scopesOf(sets);
  const filters = new Filters(call.runtime, request.filters);
  for (const name of readArray('"outside"', request.outside ?? [])) filters.outside.add(name);
  const pulled: Pulled = {
    sets,
    roots: sets.filter((set) => !set.parent),
    size: Math.min(MAX_PULLED, limits.maxPageSize),
  };

  // A cursor serves only the same user, scope, sets and fields.
  const shapes = sets.map(({ name, description, entity }) => [
    name,
    Object.entries(description.fields).map(([field, { kind }]) => field + kind),
    ...(entity.softDelete ? [entity.softDelete.name] : []),
  ]);
  const fingerprint = digestOf(JSON.stringify([call.user, call.scopeVersion, shapes]));
  const from = openProgress(request.cursor, fingerprint, limits);

  const resumed =
    from &&
    (await call
      .read((session) => resume(new ReplyBuilder(session, scopes, filters, limits), pulled, from))
      .catch((error: unknown) => {
        if (!(error instanceof LogGap)) throw error;
      }));
  const { reply, progress, ...state } =
    resumed ?? (await call.read((session) => begin(new ReplyBuilder(session, scopes, filters, limits), pulled)));

  await afterDownload(call, reply.rows);
  const packer = rowPacker(model);
  for (const { set, key } of [...reply.absent, ...reply.gone]) packer.add(set.name, key, true);
  for (const [set, rows] of reply.rows) for (const row of rows) packer.add(set.name, row);
  return {
    ...state,
    rows: packer.packed,
    ...(reply.absent.length > 0 && { absent: reply.absent.length }),
    cursor: sealProgress(fingerprint, { ...progress, family: reply.family, filters: filters.digests }),
  };
}

function* begin(reply: ReplyBuilder, pulled: Pulled): Task<Gathered> {
  const { session, scopes, filters } = reply;
  const position = yield* session.log.head();
  const stage = yield* download(reply, pulled, { is: "download", set: 0, after: null });
  const done = stage.is === "log" && !reply.family;
  let total = 0;
  // The children of a filtered set are not counted, since that would cost a pass over them all.
  for (const set of pulled.sets.filter((each) => done || !each.parent || filters.of(rootOf(each)).length === 0))
    total += done
      ? (reply.rows.get(set)?.length ?? 0)
      : yield* session.count(set, { scope: scopes.get(set), where: filters.of(set) });
  return {
    reply,
    progress: { position, stage },
    reset: true,
    done: done && !(yield* isDownloadOvertaken(session, position)),
    total,
  };
}

function* resume(
  reply: ReplyBuilder,
  pulled: Pulled,
  { position, stage, family, filters, only }: Progress,
): Task<Gathered> {
  const gathered = (progress: Gathered["progress"], done: boolean = false): Gathered => ({
    reply,
    progress: { only, ...progress },
    reset: false,
    done,
  });
  const among = (names: readonly unknown[] | undefined): Pulled => ({
    ...pulled,
    roots: pulled.roots.filter(({ name }) => names?.includes(name) ?? true),
  });
  const restarted = pulled.roots
    .map(({ name }) => name)
    .filter((name) => filters[name] !== reply.filters.digests[name]);
  // These replies hold rows that were read without a look at the log.
  if (restarted.length > 0 || family || stage.is === "download") yield* reply.session.log.checkCoversRows();
  if (restarted.length > 0) {
    // The other sets go on from where the log stands. In the middle of anything else, it is simpler to begin again.
    if (stage.is !== "log" || family) throw new LogGap();
    const next = yield* download(reply, among(restarted), { is: "download", set: 0, after: null });
    return { ...gathered({ position, stage: next, only: restarted }), restarted };
  }
  if (family) {
    const root = pulled.roots.find(({ name }) => name === family.set);
    if (!root?.key.every((field) => !checkKind(root.description.fields[field]?.kind ?? "custom", family.key[field])))
      throw new LogGap();
    yield* reply.continueFamily(root as SetModel, family);
    return gathered({ position, stage });
  }
  if (stage.is === "download") return gathered({ position, stage: yield* download(reply, among(only), stage) });

  const log = yield* reply.session.log.read(position, pulled.roots, stage.is === "entries" ? stage.limit : pulled.size);
  const done = yield* addChanges(reply, log, stage.is === "entries" ? stage.done : 0);
  const isOvertaken = yield* isBatchOvertaken(reply.session, log, pulled.roots);
  if (done !== undefined)
    return gathered({ position: log.again.position, stage: { is: "entries", limit: log.again.limit, done } });
  return gathered({ position: log.position, stage: { is: "log" } }, log.caughtUp && !isOvertaken);
}

/** Fills the reply from the sets in turn, and gives the stage that follows. */
function* download(reply: ReplyBuilder, { roots, size }: Pulled, start: Stage & { is: "download" }): Task<Stage> {
  let left = size;
  for (let at = start.set, after = start.after; at < roots.length; at++, after = null) {
    if (left === 0 || reply.family) return { is: "download", set: at, after };
    const set = roots[at] as SetModel;
    const page = yield* reply.page(set, after, left);
    const taken = yield* reply.add(set, page.rows);
    if (taken < page.rows.length || page.end !== "last-row")
      return { is: "download", set: at, after: taken > 0 ? page.cursorAfter(taken - 1) : after };
    left -= taken;
  }
  return { is: "log" };
}
