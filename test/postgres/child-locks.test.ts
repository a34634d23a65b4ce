import { beforeEach, describe, expect, it } from "vitest";
import { session } from "../guest/postgres-sessions.js";
import { column, insert, remove, rowsOf, save, update } from "../server/changes.js";
import { serve } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { connect } from "../support/connect.js";
import { needsServer } from "../support/needs.js";
import { hostFamilies } from "./families.js";

/** Holds a statement between its lock on a row and ifmatch's trigger, in a session that has asked for that. */
const PAUSE = `create function pause() returns trigger language plpgsql as $$ begin
    perform pg_advisory_xact_lock_shared(hashtext(current_schema())) where current_setting('test.pauses', true) = 'on';
    return null;
  end $$;
  ${["orders", "lines", "marks"].map((table) => `create trigger "A" after insert or update or delete on ${table} for each row execute function pause();`).join("")}`;

const outcomeOf = (promise) =>
  promise.then(
    () => "done",
    (error) => error.data?.code ?? error.code,
  );

/** The application's statement has its row, and goes on to our trigger or its cascade when `resume` is called. */
async function paused(app, statement) {
  const [gate, plain] = [await session(app), await session(app)];
  const { pid } = (await plain("select pg_backend_pid() as pid")).rows[0];
  const isBlocking = async (blocker) =>
    (await gate(`select from pg_locks where not granted and ${blocker} = any(pg_blocking_pids(pid))`)).rowCount > 0;
  await gate("select pg_advisory_lock(hashtext(current_schema()))");
  // With this, the application's session is the first to look for a deadlock, and so its victim.
  await plain("set test.pauses = on; set deadlock_timeout = '10ms'");
  const outcome = outcomeOf(plain(statement));
  await expect.poll(() => isBlocking("pg_backend_pid()")).toBe(true);
  return { outcome, isWaitedFor: () => isBlocking(pid), resume: () => gate("select pg_advisory_unlock_all()") };
}

async function start(options = {}) {
  const app = await hostFamilies({ ...options, script: PAUSE });
  const [orders, lines, marks] = await Promise.all(["orders", "lines", "marks"].map((set) => rowsOf(app.trpc, set)));
  return { ...app, order: orders[0], lines, mark: marks[0] };
}

/** The outcomes of the application's statement, and of a save that comes to wait for it. */
async function race(app, statement, changes) {
  const { outcome, isWaitedFor, resume } = await paused(app, statement);
  const saving = outcomeOf(save(app.trpc, ...changes));
  await expect.poll(isWaitedFor).toBe(true);
  await resume();
  return [await outcome, await saving];
}

const LINE = "update lines set item = 'plain' where id = 2";
const MARK = "update marks set item = 'plain' where id = 1";
const edit = (line) => update("lines", line, { item: "saved" });

describe("plain SQL on a composition, while a save wants the same rows", () => {
  beforeEach(() => needsServer());

  it.each([
    ["updates the child", LINE, ({ lines }) => [edit(lines[1])]],
    ["updates it among others", LINE, ({ lines }) => lines.map(edit)],
    ["deletes the child", LINE, ({ lines }) => [remove("lines", lines[1])]],
    ["deletes its parent", LINE, ({ order }) => [remove("orders", order)]],
    ["updates the grandchild", MARK, ({ mark }) => [update("marks", mark, { item: "saved" })]],
    ["deletes the root", MARK, ({ order }) => [remove("orders", order)]],
    ["updates a child that is being deleted", "delete from lines where id = 2", ({ lines }) => [edit(lines[1])]],
    ["updates a child that a cascade will take", "delete from orders where id = 1", ({ lines }) => [edit(lines[1])]],
  ])("goes through, and a save that %s conflicts", async (_, statement, changesFor) => {
    const app = await start();
    expect(await race(app, statement, changesFor(app))).toEqual(["done", "CONFLICT"]);
  });

  it("goes through beside a soft delete of the parent", async () => {
    const app = await start({ isSoft: true });
    expect(await race(app, LINE, [remove("orders", app.order)])).toEqual(["done", "CONFLICT"]);
  });

  it("goes through when a save inserts the same key", async () => {
    const app = await start();
    const added = insert("lines", { id: 9, order_id: 1 }, { original: { $parentVersion: app.order.version } });
    // A save that has looked for a deadlock before there was one can only time out.
    expect(await race(app, "insert into lines values (9, 1, 'plain')", [added])).toEqual([
      "done",
      expect.stringMatching(/^(CONFLICT|SERVICE_UNAVAILABLE)$/),
    ]);
  });

  it("still reports a deadlock between two of the application's own transactions", async () => {
    const app = await start();
    const sessions = [await session(app), await session(app)];
    const add = (id, order) => `insert into lines (id, order_id) values (${id}, ${order})`;
    for (const [at, each] of sessions.entries())
      await each(`set deadlock_timeout = '10ms'; begin; ${add(10 + at, 1 + at)}`);
    const outcomes = await Promise.all(sessions.map((each, at) => outcomeOf(each(add(20 + at, 2 - at)))));
    expect(outcomes.sort()).toEqual(["40P01", "done"]);
  });

  it("leaves the parent free while the save waits, which is then applied", async () => {
    const app = await start();
    const [holder, other] = [await session(app), await session(app)];
    await holder("begin; select from lines where id = 2 for update");
    const saving = save(app.trpc, ...app.lines.map(edit));
    const waiting = "select from pg_locks where not granted and pg_backend_pid() = any(pg_blocking_pids(pid))";
    await expect.poll(async () => (await holder(waiting)).rowCount).toBe(1);
    await other("select from orders for update nowait; select from lines where id <> 2 for update nowait");
    await holder("rollback");
    await saving;
    expect(await column(app, "select item from lines")).toEqual(["saved", "saved", "saved"]);
  });

  it("gives the save a retryable error if the child stays locked", async () => {
    const app = await start();
    const url = new URL(app.address);
    url.searchParams.set("options", `${url.searchParams.get("options")} -c lock_timeout=100ms`);
    const { store, close } = connect(url.href);
    onCleanup(close);
    const trpc = (await serve(app.service, store)).plain();
    await (await session(app))("begin; select from lines where id = 2 for update");
    expect(await outcomeOf(save(trpc, edit(app.lines[1])))).toBe("SERVICE_UNAVAILABLE");
  });
});
