import { type LoadOptions, pick, type Row, rowId } from "#protocol";
import type { Source } from "../cache/admission.js";
import type { Watch } from "../cache/watch.js";
import type { Link } from "../link/link.js";
import { misuse } from "../model/misuse.js";
import type { SetModel } from "../model/sets.js";
import { Superseded } from "../net/failures.js";
import { acceptOvertaken } from "../send/overtaken.js";
import type { State } from "../state/state.js";
import type { Writer } from "../state/writer.js";
import { withAbsences } from "./absences.js";
import { type Counts, countIn } from "./counts.js";
import { type FetchedPage, fetchPage } from "./fetch-page.js";
import { filtered, type Incoming, included, type Region } from "./regions.js";

/** The rows that one load brought, and the way to the next ones. */
export interface Page<R = Row> {
  /** As `get` gives them: with pending edits applied, and without those that are removed. */
  readonly rows: readonly R[];
  /** Pass it as `after` for the next page. Null on the last. */
  readonly next: string | null;
  /** How many rows match in all pages, with `count: true`. */
  readonly total?: number;
}

/** All that one load gives. An application gets only the page. */
export interface LoadResult {
  readonly page: Page;
  /** The rows that the server chose, as it sent them. Unlike the page, they include those that are removed here. */
  readonly chosen: readonly Row[];
  /** The chosen rows, and those that they include. */
  readonly brought: readonly Incoming[];
  readonly counts: Counts;
}

/** One of a set's queries, with what its schema takes. */
export interface NamedQuery {
  readonly name: string;
  readonly input: unknown;
}

/** One load, as it was asked for. */
interface Request {
  readonly set: SetModel;
  readonly options: LoadOptions<Row, string>;
  readonly named: NamedQuery | undefined;
  readonly isSynced: (set: SetModel) => boolean;
}

/** What the server's reply says of the cache's rows. */
interface Findings {
  readonly chosen: readonly Incoming[];
  readonly brought: readonly Incoming[];
  /** The parts of sets from which it has every row. */
  readonly regions: readonly Region[];
  /** `brought`, and the word on the cached rows that those regions lack. */
  readonly incoming: readonly Incoming[];
}

const MAX_TRIES = 3;

/** Fetches a page into the cache, and gives it as the writer sees it. */
export async function load(
  link: Link,
  writer: Writer,
  set: SetModel,
  isSynced: (set: SetModel) => boolean,
  options: LoadOptions<Row, string> = {},
  named?: NamedQuery,
): Promise<LoadResult> {
  const { cache, bases } = link.state;
  const request: Request = { set, options: bases.keys.within(options), named, isSynced };
  for (let tries = 1; ; tries++) {
    const result = await cache.watching((watch) => tryToLoad(link, writer, request, watch, tries === MAX_TRIES));
    if (result) return result;
  }
}

/** Undefined if another reply has overlapped this one, and nothing shows which is the newer. A fresh request is newer than both. */
async function tryToLoad(
  link: Link,
  writer: Writer,
  request: Request,
  watch: Watch,
  isLastTry: boolean,
): Promise<LoadResult | undefined> {
  const { state } = link;
  const { cache, ledger, bases } = state;
  const { set, options, named } = request;
  const reply = await fetchPage(link, set, options, named && bases.keys.within(named));
  const { user } = ledger;
  const findings = await examine(link, request, reply);
  const withNewRows = new Set(findings.incoming.filter(([owner, id]) => !cache.get(owner, id)).map(([owner]) => owner));
  await acceptOvertaken(link, (owner) => withNewRows.has(owner));
  if (user && user !== ledger.user) throw new Superseded();

  const verdicts = findings.incoming.map((item) => cache.judge(watch, ...item));
  if (!isLastTry && verdicts.includes("doubt")) return undefined;
  const incoming = findings.incoming.filter((_, at) => verdicts[at] === "take");
  state.run((foreign) => {
    if (user === undefined || user === ledger.user) admitFindings(state, request, { ...findings, incoming }, foreign);
  });

  const rows = findings.chosen.map(([, id]) => writer.rowAt(set, id)).filter((row) => row !== undefined);
  const { next, total, counts } = reply;
  const countOf = (row: Row, association: string): number => {
    const count = countIn(counts, options.counts, bases.keys.idOf(set, row), association);
    if (count === undefined) throw misuse(`This row of ${set.name} is not on the page, so it was not counted.`);
    return count;
  };
  const page = { rows, next, ...(total !== undefined && { total }), ...(options.counts && { countOf }) };
  return { page, chosen: reply.rows.map(({ row }) => row), brought: findings.brought, counts };
}

async function examine(link: Link, { set, options, named, isSynced }: Request, reply: FetchedPage): Promise<Findings> {
  const { state } = link;
  const brought: Incoming[] = [];
  for (const { set: name, row } of [...reply.rows, ...reply.included]) {
    const owner = state.sets.get(name);
    if (owner) brought.push([owner, rowId(owner.key, row), row]);
  }
  const chosen = brought.slice(0, reply.rows.length);
  const hasEveryMatch = !named && reply.next === null && !options.after && !options.skip && options.take !== 0;
  const regions = [
    ...(hasEveryMatch ? filtered(state, set, options) : []),
    ...(options.include ?? []).flatMap((path) => included(state, set, path, chosen, brought)),
  ];
  return { chosen, brought, regions, incoming: await withAbsences(link, regions, brought, isSynced) };
}

const comesWithSiblings = ({ regions }: Findings, set: SetModel, row: Row): boolean =>
  regions.some((region) => region.set === set && region.isFixed && region.test(pick(set.parent?.from ?? [], row)));

function admitFindings({ cache }: State, { isSynced }: Request, findings: Findings, foreign: Watch | undefined): void {
  const source: Source = { kind: "load", watches: [foreign] };
  const brought = new Set(findings.brought);
  for (const item of findings.incoming) {
    const [set, id, row] = item;
    if (set.parent && row && !cache.get(set, id)) set.hasStrays ||= !comesWithSiblings(findings, set, row);
    if (!cache.admit(source, set, id, row) || !row) continue;
    // A row that was only asked after is still the feed's to take away.
    if (set.syncFilter?.matches(row) === false && brought.has(item)) set.syncFilter.loaded.add(id);
  }
  for (const { set, test } of findings.regions) if (!isSynced(set)) cache.cover(set, test);
  for (const { set, test, isFixed } of findings.regions) if (isFixed) cache.noteKnown(set, test);
}
