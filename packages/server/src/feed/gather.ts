import { checkKind, type PullReply } from "#protocol";
import { type Call, digestOf, type Scopes } from "../call/call.js";
import type { Limits } from "../call/options.js";
import type { Projection } from "../call/projection.js";
import { rootOf, type SetModel } from "../define/model.js";
import { type LogBatch, LogGap, type LogPosition, type Session } from "../store/store.js";
import { type Task, wait } from "../store/task.js";
import { addAtOnce, foreseenTests } from "./at-once.js";
import { addChanges } from "./changes.js";
import type { Filters } from "./filters.js";
import { isBatchOvertaken, isDownloadOvertaken } from "./overtaken.js";
import type { Progress, Stage } from "./progress.js";
import { FEW_PARENTS, ReplyBuilder, type ReplyPage } from "./reply-builder.js";

/** What a pull reads. `roots` leaves out the children of compositions, which travel with their parents. */
export interface Pulled {
  readonly sets: readonly SetModel[];
  readonly roots: readonly SetModel[];
  readonly scopes: Scopes;
  readonly filters: Filters;
  readonly projection: Projection;
  readonly size: number;
}

/** How far one transaction has brought a pull. */
interface Step extends Pick<PullReply, "reset" | "restarted" | "done" | "total"> {
  readonly progress: Omit<Progress, "filters" | "family">;
  /** The `signatureOf` the log's entries, if the reply has the rows of those and no others. */
  readonly signature?: string | undefined;
}

/** One reply, before it is packed. It has nothing of its caller's but the scopes and filters that chose its rows. */
export interface Gathered extends Omit<Step, "progress">, Pick<ReplyBuilder, "rows" | "gone" | "absent"> {
  readonly progress: Progress;
}

/** Reads the reply that follows `from`. If the log cannot give that, it begins a download. */
export async function gather(call: Call, pulled: Pulled, from: Progress | undefined): Promise<Gathered> {
  const read = (fill: (reply: ReplyBuilder) => Task<Step>): Promise<Gathered> =>
    call.read(function* (session) {
      const reply = new ReplyBuilder(session, pulled, call.runtime.limits);
      return gathered(reply, yield* fill(reply));
    });
  try {
    if (from) return await read((reply) => resume(reply, pulled, from));
  } catch (error) {
    if (!(error instanceof LogGap)) throw error;
  }
  return read((reply) => begin(reply, pulled));
}

/**
 * The replies to pulls that have only the log to read, from one position, and differ only in their scopes' values.
 * Undefined unless each comes to its end in one small reply.
 */
export function* gatherTogether(
  session: Session,
  limits: Limits,
  pulls: readonly Pulled[],
  position: LogPosition,
): Task<Map<Pulled, Gathered> | undefined> {
  const replies = new Map(pulls.map((each) => [each, new ReplyBuilder(session, each, limits)]));
  const [[{ roots, size }, first]] = [...replies] as [[Pulled, ReplyBuilder]];
  const foreseen = foreseenTests(first, roots);
  if (!foreseen) return undefined;
  const log = yield* session.log.read(position, roots, size, foreseen);
  if (!(yield* addAtOnce([...replies.values()], log))) return undefined;
  if (yield* isBatchOvertaken(session, log, roots)) return undefined;
  const step = stepAfter(log);
  return new Map([...replies].map(([pulled, reply]) => [pulled, gathered(reply, step)]));
}

function gathered({ rows, gone, absent, family, filters }: ReplyBuilder, step: Step): Gathered {
  return { ...step, rows, gone, absent, progress: { ...step.progress, family, filters: filters.digests } };
}

/** For a reply that has all the rows of a batch. */
function stepAfter(log: LogBatch): Step {
  const progress: Step["progress"] = {
    position: log.position,
    stage: { is: "log" },
    reached: log.caughtUp ? undefined : log.newest,
  };
  return { progress, reset: false, done: log.caughtUp, signature: signatureOf(log) };
}

/** Stands for a batch's entries. Undefined if there are none, if more follow, or if a policy may hide their rows. */
export function signatureOf({ entries, caughtUp, isFreeOfPolicies }: LogBatch): string | undefined {
  if (entries.length === 0 || !caughtUp || !isFreeOfPolicies) return undefined;
  return digestOf(entries.map(({ id }) => id).join());
}

type Download = Stage & { is: "download" };

const FIRST_PAGE: Download = { is: "download", set: 0, after: null };

function* begin(reply: ReplyBuilder, pulled: Pulled): Task<Step> {
  const { session, scopes, filters } = reply;
  const [stage, position] = yield* downloadWith(reply, pulled, FIRST_PAGE, session.log.head());
  const done = stage.is === "log" && !reply.family;
  // The children of a filtered set are not counted, since that would cost a pass over them all.
  const counted = pulled.sets.filter((set) => !set.parent || filters.of(rootOf(set)).length === 0);
  const count = (set: SetModel): Task<number> => session.count(set, { scope: scopes.get(set), where: filters.of(set) });
  const counts = done
    ? [...reply.rows.values()].map((rows) => rows.length)
    : yield* session.together(counted.map(count), "last");
  const total = counts.reduce((sum, each) => sum + each, 0);
  const isOvertaken = done && (yield* isDownloadOvertaken(session, position));
  return { progress: { position, stage }, reset: true, done: done && !isOvertaken, total };
}

function* resume(
  reply: ReplyBuilder,
  pulled: Pulled,
  { position, stage, family, filters, only, reached }: Progress,
): Task<Step> {
  const step = (progress: Step["progress"]): Step => ({
    progress: { only, ...progress },
    reset: false,
    done: false,
  });
  const among = (names: readonly unknown[] | undefined): Pulled => ({
    ...pulled,
    roots: pulled.roots.filter(({ name }) => names?.includes(name) ?? true),
  });
  const restarted = pulled.roots
    .map(({ name }) => name)
    .filter((name) => filters[name] !== reply.filters.digests[name]);
  const { session } = reply;
  if (restarted.length > 0) {
    // The other sets go on from where the log stands. In the middle of anything else, it is simpler to begin again.
    if (stage.is !== "log" || family) throw new LogGap();
    const [next, newest] = yield* downloadWith(reply, among(restarted), FIRST_PAGE, session.log.newestAfter(reached));
    return { ...step({ position, stage: next, only: restarted, reached: newest }), restarted };
  }
  if (family) {
    const root = pulled.roots.find(({ name }) => name === family.set);
    if (!root?.key.every((field) => !checkKind(root.description.fields[field]?.kind ?? "custom", family.key[field])))
      throw new LogGap();
    const [, newest] = yield* session.together([reply.continueFamily(root, family), session.log.newestAfter(reached)]);
    return step({ position, stage, reached: newest });
  }
  if (stage.is === "download") {
    const [next, newest] = yield* downloadWith(reply, among(only), stage, session.log.newestAfter(reached));
    return step({ position, stage: next, reached: newest });
  }

  const limit = stage.is === "entries" ? stage.limit : pulled.size;
  const foreseen = stage.is === "log" ? foreseenTests(reply, pulled.roots) : undefined;
  const batch = session.log.read(position, pulled.roots, limit, foreseen);
  const log = reached ? (yield* session.together([batch, session.log.newestAfter(reached)]))[0] : yield* batch;
  const isAdded = foreseen && (yield* addAtOnce([reply], log));
  const done = isAdded ? undefined : yield* addChanges(reply, log, stage.is === "entries" ? stage.done : 0);
  const isOvertaken = yield* isBatchOvertaken(session, log, pulled.roots);
  if (done !== undefined) {
    const { position, limit } = log.again;
    return step({ position, stage: { is: "entries", limit, done }, reached: log.newest });
  }
  if (!isOvertaken) return stepAfter(log);
  return step({ position: log.position, stage: { is: "log" }, only: undefined, reached: log.newest });
}

/** Downloads, and asks the log something in the round trip of the first page. */
function* downloadWith<T>(reply: ReplyBuilder, pulled: Pulled, start: Download, look: Task<T>): Task<[Stage, T]> {
  const first = pulled.roots[start.set];
  // The rows come first, so that it is their read which reports a refusal.
  const firstPage = first ? reply.page(first, start.after, pulled.size) : wait(undefined);
  const [page, found] = yield* reply.session.together([firstPage, look]);
  return [yield* download(reply, pulled, start, page), found];
}

/** Fills the reply from the sets in turn, and gives the stage that follows. `first` is the first page. */
function* download(
  reply: ReplyBuilder,
  { roots, size }: Pulled,
  start: Download,
  first: ReplyPage | undefined,
): Task<Stage> {
  let left = size;
  for (let at = start.set, after = start.after; at < roots.length; at++, after = null) {
    if (left === 0 || reply.family) return { is: "download", set: at, after };
    const set = roots[at] as SetModel;
    const page = (at === start.set && first) || (yield* reply.page(set, after, left));
    const isLast = at === roots.length - 1 && page.end === "last-row" && page.rows.length <= FEW_PARENTS;
    const taken = yield* reply.add(set, page.rows, isLast ? "last" : undefined);
    if (taken < page.rows.length || page.end !== "last-row")
      return { is: "download", set: at, after: taken > 0 ? page.cursorAfter(taken - 1) : after };
    left -= taken;
  }
  return { is: "log" };
}
