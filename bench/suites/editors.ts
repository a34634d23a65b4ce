import assert from "node:assert/strict";
import { type Editor, openEditor } from "ifmatch/client";
import { type Seeded, seedSqlite } from "../database.js";
import type { Task } from "../lists/board.gen.js";
import { type Board, openBoard } from "../lists/ifmatch.js";
import { figure, medians, table, verdict } from "../measure.js";

type BoardEditor = Editor<Board["client"]>;

interface Side {
  readonly rows: number;
  readonly database: Seeded;
  readonly board: Board;
  /** The first is the one whose list is timed. */
  readonly editors: readonly BoardEditor[];
}

const LIST = { where: { status: "open" }, orderBy: { amount: "desc" }, take: 50 } as const;
const RUNS = 41;
/** One is too quick to time alone. */
const TIMES_PER_RUN = 200;

let serial = 0;
const retitle = ({ tasks }: BoardEditor, row: Task): Task => tasks.update(row, { title: `Edited title ${++serial}` });

/** Each editor is as on a screen: it has an edit, and a list that it reads whenever it is told of a change. */
async function start(rows: number, count: number): Promise<Side> {
  const database = seedSqlite(rows);
  const board = await openBoard(database);
  const editors = Array.from({ length: count }, (_, at) => {
    const editor = openEditor(board.client);
    // A list lasts only while its rows are held.
    const screen = { rows: editor.tasks.list(LIST) };
    editor.subscribe(() => {
      screen.rows = editor.tasks.list(LIST);
    });
    retitle(editor, editor.tasks.get(at + 1) as Task);
    return editor;
  });
  return { rows, database, board, editors };
}

/** In microseconds. */
async function timeOpening({ board, rows }: Side, round: number): Promise<number> {
  let total = 0;
  for (let at = 0; at < TIMES_PER_RUN; at++) {
    const id = (((round * TIMES_PER_RUN + at) * 61_803) % rows) + 1;
    const start = performance.now();
    const editor = openEditor(board.client);
    const edited = retitle(editor, editor.tasks.get(id) as Task);
    total += performance.now() - start;
    assert.equal(editor.tasks.get(id)?.title, edited.title);
    assert.notEqual(board.client.tasks.get(id)?.title, edited.title);
    editor.close();
  }
  return (total * 1000) / TIMES_PER_RUN;
}

/** In microseconds, from the edit until the list shows it. */
async function timeListEdit({ editors }: Side): Promise<number> {
  const editor = editors[0] as BoardEditor;
  let total = 0;
  for (let at = 0; at < TIMES_PER_RUN; at++) {
    const place = at % LIST.take;
    const row = editor.tasks.list(LIST)[place] as Task;
    const start = performance.now();
    const edited = retitle(editor, row);
    const shown = editor.tasks.list(LIST);
    total += performance.now() - start;
    assert.equal(shown[place], edited);
  }
  return (total * 1000) / TIMES_PER_RUN;
}

export async function editors(): Promise<void> {
  const sides = [await start(1000, 1), await start(100_000, 50)];
  const row = table("Editors (µs)", ["Work", "1,000 rows, 1 editor", "100,000 rows, 50 editors", "Growth", "Target"]);
  for (const [work, time] of [
    ["Open an editor, and make an edit", timeOpening],
    ["Edit a row of an editor's list of 50", timeListEdit],
  ] as const) {
    const [small, large] = (await medians(sides, RUNS, time)) as [number, number];
    row(work, figure(small), figure(large), figure(large / small), verdict(large <= 2 * small, "at most 2"));
  }
  for (const { board, database } of sides) {
    await board.close();
    await database.remove();
  }
}
