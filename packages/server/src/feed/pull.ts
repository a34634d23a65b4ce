import { badRequest, ensure, type PullReply, parseOrder, type Row, type RowId, rowId } from "#protocol";
import { type Call, digestOf, type Scopes } from "../call/call.js";
import { readArray } from "../call/input.js";
import { rowPacker } from "../call/projection.js";
import { rootOf, type SetLink, type SetModel, setNamed, withDescendants } from "../define/model.js";
import { afterCursor, openCursor, pageCursor, sealCursor } from "../load/cursor.js";
import { afterDownload, beforeDownload } from "../load/download.js";
import { readLinked } from "../load/include.js";
import { type LogPosition, type Session, visible } from "../store/store.js";
import type { Task } from "../store/task.js";

const BATCH_SIZE = 5000;

/**
 * A client first downloads its sets page by page, and then reads the log from where it stood when the download began.
 * Rows are always read as they are now, so the client has a true state whenever it reaches the log's end.
 */
interface Progress {
  readonly position: LogPosition;
  /** During the download: which set is next, and where in it. */
  readonly download?: { readonly set: number; readonly after: string | null } | undefined;
}

/** One batch, as it is gathered. */
class Batch {
  readonly rows = new Map<SetModel, Row[]>();
  readonly gone: { set: SetModel; key: Row }[] = [];

  constructor(
    private readonly session: Session,
    private readonly scopes: Scopes,
  ) {}

  *add(set: SetModel, rows: Row[]): Task<void> {
    this.rows.set(set, [...(this.rows.get(set) ?? []), ...rows]);
    for (const child of set.children.filter((each) => this.scopes.has(each))) {
      const { from, to } = child.parent as SetLink;
      yield* this.add(
        child,
        yield* readLinked(this.session, rows, { set: child, from: to, to: from }, this.scopes.get(child)),
      );
    }
  }

  *download(
    roots: readonly SetModel[],
    start: NonNullable<Progress["download"]>,
    size: number,
  ): Task<Progress["download"]> {
    let left = size;
    for (let at = start.set, after = start.after; at < roots.length; at++, after = null) {
      if (left === 0) return { set: at, after };
      const set = roots[at] as SetModel;
      const sorts = parseOrder(set.description, undefined);
      const where = after === null ? [] : [afterCursor(set, sorts, after)];
      const page = yield* this.session.select(set, { scope: this.scopes.get(set), where, sorts, take: left });
      yield* this.add(set, page.rows);
      if (page.last) return { set: at, after: pageCursor(set, sorts, page.last) };
      left -= page.rows.length;
    }
    return undefined;
  }

  *changes(entries: readonly { set: SetModel; key: Row; wasVisible: boolean }[]): Task<void> {
    const changed = new Map<SetModel, Map<RowId, { key: Row; wasVisible: boolean }>>();
    for (const { set, key, wasVisible } of entries) {
      const keys = ensure(changed, set, () => new Map());
      ensure(keys, rowId(set.key, key), () => ({ key, wasVisible })).wasVisible ||= wasVisible;
    }
    for (const [set, byId] of changed) {
      const keys = [...byId.values()];
      const found = yield* this.session.find(
        set,
        keys.map(({ key }) => key),
        this.scopes.get(set),
      );
      const rows = new Map<RowId, Row>();
      for (const [at, { key, wasVisible }] of keys.entries()) {
        const row = visible(found[at]);
        if (row) rows.set(rowId(set.key, row), row);
        // Under a collation that ignores case, the row that was found may have another key by now.
        if (wasVisible && !rows.has(rowId(set.key, key))) this.gone.push({ set, key });
      }
      yield* this.add(set, [...rows.values()]);
    }
  }
}

export async function pull(call: Call, request: Record<string, unknown>): Promise<PullReply> {
  const { model, database, limits } = call.runtime;
  if (!model.sync) throw badRequest(`The service ${model.name} keeps no change feed. Add .sync() to it.`);
  const asked = new Set(readArray('"sets"', request.sets).map((name) => rootOf(setNamed(model, name))));
  // A set that this user may not read is left out, so that the others still sync.
  const sets: SetModel[] = [];
  for (const set of [...model.sets.values()].filter((each) => asked.has(each)).flatMap(withDescendants)) {
    if (await call.mayRead(set)) sets.push(set);
  }
  await beforeDownload(call, sets);
  const scopes = await call.scopesOf(sets);
  const roots = sets.filter((set) => !set.parent);
  const size = Math.min(BATCH_SIZE, limits.maxPageSize);

  // A cursor serves only the same user, scope, sets and fields.
  const shapes = sets.map(({ name, description }) => [
    name,
    Object.entries(description.fields).map(([field, { kind }]) => field + kind),
  ]);
  const fingerprint = digestOf(JSON.stringify([call.user, call.scopeVersion, shapes]));
  const resumed = readProgress(request.cursor, fingerprint);

  const { batch, progress, ...state } = await database.read(function* (session) {
    const batch = new Batch(session, scopes);
    if (resumed?.download) {
      const download = yield* batch.download(roots, resumed.download, size);
      return { batch, progress: { ...resumed, download }, reset: false, done: false };
    }
    const log =
      resumed && (yield* session.log.read(resumed.position, new Map(roots.map((set) => [set, scopes.get(set)])), size));
    if (log) {
      yield* batch.changes(log.entries);
      return { batch, progress: { position: log.position }, reset: false, done: log.caughtUp };
    }
    const position = yield* session.log.head();
    const download = yield* batch.download(roots, { set: 0, after: null }, size);
    let total = 0;
    for (const set of sets)
      total += download ? yield* session.count(set, { scope: scopes.get(set) }) : (batch.rows.get(set)?.length ?? 0);
    return { batch, progress: { position, download }, reset: true, done: !download, total };
  });

  await afterDownload(call, batch.rows);
  const packer = rowPacker(model);
  for (const { set, key } of batch.gone) packer.add(set.name, key, true);
  for (const [set, rows] of batch.rows) for (const row of rows) packer.add(set.name, row);
  const { position, download }: Progress = progress;
  const cursor = sealCursor([fingerprint, position, ...(download ? [download.set, download.after] : [])]);
  return { ...state, rows: packer.packed, cursor };
}

function readProgress(cursor: unknown, fingerprint: string): Progress | undefined {
  const [made, position, set, after] = openCursor(cursor) ?? [];
  if (made !== fingerprint || typeof position !== "string") return undefined;
  if (set === undefined) return { position };
  const isPlace = Number.isInteger(set) && (set as number) >= 0 && (after === null || typeof after === "string");
  return isPlace ? { position, download: { set: set as number, after } } : undefined;
}
