import assert from "node:assert/strict";
import { drizzle } from "drizzle-orm/better-sqlite3";
import { openSqlite, type Seeded, seedSqlite } from "../database.js";
import type { Patch, Screen, ScreenMaker, ShownList } from "../lists/screen.js";
import { figure, medians, quantile, table, verdict } from "../measure.js";
import { sqliteTasks, type Task } from "../tables.js";

interface Contender {
  readonly name: string;
  readonly module: string;
  /** Fewer for a slower one, to keep the run short. */
  readonly editsPerTurn: number;
}

const CONTENDERS: readonly Contender[] = [
  { name: "ifmatch", module: "../lists/ifmatch.js", editsPerTurn: 100 },
  { name: "TanStack DB", module: "../peers/tanstack-db.js", editsPerTurn: 20 },
];
const SIZES = [1000, 100_000];
const SHOWN = 50;
/** Enough for ifmatch's list to run out of spare rows at 100,000, so that the mean includes reading the set afresh. */
const TURNS = 35;
const WARM_UP_TURNS = 3;

/** One contender at one size. */
interface Side {
  readonly screen: Screen;
  readonly database: Seeded;
  /** The open tasks, highest amount first. The benchmark keeps this up itself, to check the list against. */
  readonly expected: Task[];
  readonly editsPerTurn: number;
  /** How long `prepare` took. */
  readonly preparing: number;
}

type ListEdit = (expected: Task[], serial: number) => [id: number, patch: Patch];

/** Each alters `expected` as its edit should alter the list. */
const EDITS: Readonly<Record<string, ListEdit>> = {
  "Edit a shown row in place": (expected, serial) => retitle(expected, serial % SHOWN, serial),
  "Edit a row outside the list": (expected, serial) =>
    retitle(expected, SHOWN + ((serial * 61_803) % (expected.length - SHOWN)), serial),
  "Move a row within the list"(expected) {
    const [moved] = expected.splice(SHOWN / 2, 1) as [Task];
    const amount = (expected[0] as Task).amount + 1;
    expected.unshift({ ...moved, amount });
    return [moved.id, { amount }];
  },
  "Move a row out, so that another enters"(expected) {
    const moved = expected.shift() as Task;
    const amount = (expected.at(-1) as Task).amount - 1;
    expected.push({ ...moved, amount });
    return [moved.id, { amount }];
  },
};

function retitle(expected: Task[], at: number, serial: number): [number, Patch] {
  const [task, title] = [expected[at] as Task, `Edited title ${serial}`];
  expected[at] = { ...task, title };
  return [task.id, { title }];
}

function check({ rows }: ShownList, { expected }: Side, take: number = SHOWN): void {
  const text = (tasks: readonly Task[]): string => tasks.map(({ id, title, amount }) => [id, title, amount]).join();
  assert.equal(text(rows), text(expected.slice(0, take)));
}

/** In milliseconds. Nothing is awaited, so a list that is right afterwards was brought up to date within this time. */
function timedAtOnce(work: () => void): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

async function start({ module, editsPerTurn }: Contender, size: number): Promise<Side> {
  const database = seedSqlite(size);
  const sqlite = openSqlite(database.address);
  const tasks = drizzle(sqlite).select().from(sqliteTasks).all();
  sqlite.close();
  const screen = await ((await import(module)) as ScreenMaker).openScreen(database, tasks);
  const expected = tasks.filter(({ status }) => status === "open").sort((a, b) => b.amount - a.amount);
  return { screen, database, expected, editsPerTurn, preparing: timedAtOnce(screen.prepare) };
}

async function timeOpening(side: Side, round: number): Promise<number> {
  // One more row in each round, so that no list that was opened before can serve.
  const take = SHOWN + 1 + round;
  let list!: ShownList;
  const time = timedAtOnce(() => {
    list = side.screen.show(take);
  });
  check(list, side, take);
  await list.close();
  return time;
}

/** The time of every edit, for each side. The sides take turns. */
async function timeEdits(shown: ReadonlyMap<Side, ShownList>, next: ListEdit): Promise<number[][]> {
  const times = new Map([...shown.keys()].map((side): [Side, number[]] => [side, []]));
  for (let turn = 0; turn < WARM_UP_TURNS + TURNS; turn++) {
    for (const [side, list] of shown) {
      for (let at = 0; at < side.editsPerTurn; at++) {
        const [id, patch] = next(side.expected, turn * side.editsPerTurn + at);
        const time = timedAtOnce(() => side.screen.edit(id, patch));
        if (turn >= WARM_UP_TURNS) times.get(side)?.push(time);
        check(list, side);
        await side.screen.settle();
      }
      await side.screen.save();
      check(list, side);
    }
  }
  return [...times.values()];
}

const mean = (times: readonly number[]): number => times.reduce((sum, time) => sum + time) / times.length;

export async function lists(withPeers: boolean): Promise<void> {
  const contenders = CONTENDERS.slice(0, withPeers ? undefined : 1);
  const sides: Side[] = [];
  for (const contender of contenders) for (const size of SIZES) sides.push(await start(contender, size));
  const columns = contenders.flatMap(({ name }) => SIZES.map((size) => `${name}, ${size.toLocaleString("en-US")}`));
  const row = table("A sorted, filtered list of 50 (ms)", ["Work", ...columns, "Growth", "Target"]);

  row(
    "Build an index, once",
    ...sides.map(({ preparing }, at) => (at < SIZES.length ? "none" : figure(preparing))),
    "",
    "",
  );
  row("Open a list", ...(await medians(sides, 15, timeOpening)).map(figure), "", "");

  const shown = new Map(sides.map((side) => [side, side.screen.show(SHOWN)]));
  for (const [work, next] of Object.entries(EDITS)) {
    const times = await timeEdits(shown, next);
    const [small, large, , peer] = times.map(mean) as [number, number, number?, number?];
    const target = withPeers ? "at most 3, and faster than TanStack DB" : "at most 3";
    const isMet = large <= 3 * small && large < (peer ?? Number.POSITIVE_INFINITY);
    row(`${work}: mean`, ...times.map(mean).map(figure), figure(large / small), verdict(isMet, target));
    row(
      "median, slowest",
      ...times.map((each) => `${figure(quantile(each, 0.5))}, ${figure(quantile(each, 1))}`),
      "",
      "",
    );
  }

  const busy = await medians([...shown], 51, async ([{ screen }, list]) => {
    const before = { rows: list.rows, busy: list.busy };
    await screen.saveAnotherSet();
    assert.equal(list.rows, before.rows);
    return list.busy - before.busy;
  });
  row("The list's share of a save of another set", ...busy.map(figure), "", "the same array: met");

  for (const [{ screen, database }, list] of shown) {
    await list.close();
    await screen.close();
    await database.remove();
  }
}
