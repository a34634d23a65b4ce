import { PARENT_VERSION, pick, type Row, type SavedRow, sameValue } from "#protocol";
import type { Call } from "../call/call.js";
import { savedRows } from "../call/projection.js";
import { checkSize } from "../call/request-size.js";
import type { SetModel } from "../define/model.js";
import { load } from "../load/load.js";
import { visible } from "../store/store.js";
import { parsePlain } from "../submit/1-parse/parse.js";
import { Conflicted } from "../submit/3-compare/report-conflicts.js";
import { submit } from "../submit/submit.js";
import { readBody } from "./body.js";
import { toJson } from "./json-values.js";
import { matchesStrongly, matchesWeakly, readTags, stale } from "./preconditions.js";
import { HttpProblem } from "./problem.js";
import { etagOf, keyToPath, rowFromJson } from "./representation.js";

export interface Exchange {
  readonly call: Call;
  readonly request: Request;
  readonly set: SetModel;
  /** The path of the set's collection. */
  readonly path: string;
}

export interface Reply {
  readonly status: number;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string;
}

const notFound = (set: SetModel): HttpProblem => new HttpProblem(404, `${set.name} has no such row.`);

/** The reply to a write. A row that its writer may not see has no body. */
function represent(
  { call, set }: Exchange,
  status: number,
  row: Row | null,
  headers: Record<string, string> = {},
): Reply {
  if (!row) return { status: status === 200 ? 204 : status, headers };
  return { status, headers: { ...headers, etag: etagOf(call, set, row) }, body: toJson(call.projection.row(set, row)) };
}

/** The lazy fields that a GET names, as in `?with=photo,notes`. */
const namedIn = ({ url }: Request): string[] =>
  new URL(url).searchParams.getAll("with").flatMap((list) => list.split(","));

export async function getRow({ call, request, set }: Exchange, key: Row): Promise<Reply> {
  const where = Object.fromEntries(Object.entries(key).map(([field, eq]) => [field, { eq }]));
  const { rows, projections } = await load(call, set, { where, take: 1, with: namedIn(request) });
  const [row] = rows;
  if (!row) throw notFound(set);
  const etag = etagOf(call, set, row);
  const [ifMatch, ifNoneMatch] = [readTags(request.headers, "If-Match"), readTags(request.headers, "If-None-Match")];
  if (ifMatch && !matchesStrongly(ifMatch, etag)) throw stale(ifMatch);
  return ifNoneMatch && matchesWeakly(ifNoneMatch, etag)
    ? { status: 304, headers: { etag } }
    : { status: 200, headers: { etag }, body: toJson(projections.own.row(set, row)) };
}

export async function getPage({ call, request, set }: Exchange): Promise<Reply> {
  const entries = [...new URL(request.url).searchParams];
  // Ignoring what looks like a filter would pass every row off as a match.
  if (entries.some(([name]) => !["take", "after", "with"].includes(name)))
    throw new HttpProblem(400, 'A list takes only "take", "after" and "with".');
  const { take, after } = Object.fromEntries(entries);
  const options = { take: take === undefined ? take : Number(take || Number.NaN), after, with: namedIn(request) };
  const { rows, next, projections } = await load(call, set, options);
  return { status: 200, body: toJson({ rows: rows.map((row) => projections.own.row(set, row)), next }) };
}

async function save(call: Call, change: Row, ifMatch: (row: Row) => boolean, seen?: Row): Promise<SavedRow> {
  const changes = parsePlain(call, [change]).map((parsed) => ({ ...parsed, ifMatch, seen }));
  const { limits, saveMemory } = call.runtime;
  const size = checkSize(change.values, limits);
  const { answer } = await saveMemory.hold(size, () => submit(call, { id: undefined, parse: () => changes }));
  return savedRows(call.runtime.model, answer.saved)[0] as SavedRow;
}

async function insert(exchange: Exchange, given: Row): Promise<Reply> {
  const { call, request, set, path } = exchange;
  const { [PARENT_VERSION]: version, ...values } = given;
  const { key, row } = await save(
    call,
    { set: set.name, op: "insert", values, original: { [PARENT_VERSION]: version } },
    () => true,
  ).catch((error: unknown) => {
    // Another request has created the row since this one's If-None-Match was tested.
    throw request.method === "PUT" && error instanceof Conflicted ? stale() : error;
  });
  return represent(exchange, 201, row, { location: `${path}/${keyToPath(set, key)}` });
}

export async function postRow(exchange: Exchange): Promise<Reply> {
  // The collection has no ETag, so only "*" can match it.
  const [ifMatch, ifNoneMatch] = (["If-Match", "If-None-Match"] as const).map((name) =>
    readTags(exchange.request.headers, name),
  );
  if ((ifMatch && ifMatch !== "*") || ifNoneMatch === "*") throw stale();
  return insert(
    exchange,
    rowFromJson(exchange.call, exchange.set, await readBody(exchange.request, exchange.call.runtime.limits)),
  );
}

/** PATCH, PUT and DELETE. The precondition is tested again on the locked row, so nothing can slip in between. */
export async function writeRow(exchange: Exchange, key: Row): Promise<Reply> {
  const { call, request, set } = exchange;
  const { method, headers } = request;
  await call.mustRead(set);
  const scope = await call.scopeOf(set);
  const store = visible((await call.read((session) => session.find(set, [key], { scope })))[0]);
  const [ifMatch, ifNoneMatch] = [readTags(headers, "If-Match"), readTags(headers, "If-None-Match")];
  const given = async (): Promise<Record<string, unknown>> =>
    rowFromJson(call, set, await readBody(request, call.runtime.limits));

  if (!store) {
    if (method !== "PUT") throw notFound(set);
    if (ifMatch) throw stale();
    if (ifNoneMatch !== "*")
      throw new HttpProblem(428, 'Send "If-None-Match: *" to create this row, or If-Match to replace it.');
    const values = await given();
    if (set.key.some((field) => field in values && !sameValue(values[field], key[field])))
      throw new HttpProblem(400, "The key in the body is not the one in the path.");
    return insert(exchange, { ...values, ...key });
  }
  const holds = (row: Row): boolean => {
    const etag = etagOf(call, set, row);
    return (!ifMatch || matchesStrongly(ifMatch, etag)) && !(ifNoneMatch && matchesWeakly(ifNoneMatch, etag));
  };
  if (!holds(store)) throw stale(ifMatch);
  const { tokens, originals, updatable, optional } = set.roles;
  if (!ifMatch || (ifMatch === "*" && tokens.length > 0)) {
    throw new HttpProblem(428, "Send If-Match with the ETag of the row that you saw, so that nobody's update is lost.");
  }

  const target = { set: set.name, key: pick(set.key, store), original: pick(originals, store) };
  if (method === "DELETE") {
    await save(call, { ...target, op: "delete" }, holds);
    return { status: 204 };
  }
  const values = await given();
  if (method === "PUT") {
    // A whole row: what it leaves out is cleared, or refused by validation if the column needs a value.
    // A restricted or lazy field is the exception, since a GET may have left it out.
    for (const field of updatable) if (!optional.includes(field)) values[field] ??= null;
  }
  // What was read can be sent back whole: a value that is as it was is no edit, even to a read-only field.
  const isEdit = ([field, value]: [string, unknown]): boolean =>
    (ifMatch === "*" && updatable.has(field)) ||
    (!sameValue(value, store[field]) && toJson(value) !== toJson(store[field]));
  const { row } = await save(
    call,
    { ...target, op: "update", values: Object.fromEntries(Object.entries(values).filter(isEdit)) },
    holds,
    store,
  );
  return represent(exchange, 200, row);
}
