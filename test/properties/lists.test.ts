import fc from "fast-check";
import { IfmatchError, memoryStorage } from "ifmatch/client";
import { expect, it } from "vitest";
import { helpdesk } from "../client/desk.js";
import { behind, everyRow } from "../client/list-support.js";
import { sqlite } from "../support/dialects.js";
import { as } from "../support/listen.js";
import { runs } from "../support/runs.js";

const { start, scoped } = helpdesk(sqlite);

const numbers = (count) => `with recursive n (i) as (select 1 union all select i + 1 from n where i < ${count})`;
// Few distinct values, so that ties and nulls are everywhere.
const RESET = `
  delete from steps; delete from comments; delete from tags; delete from tickets;
  ${numbers(40)} insert into tickets (id, title, status, priority, note, team)
    select i, 'T', case i % 3 when 0 then 'closed' else 'open' end, i % 4, case i % 2 when 0 then 'n' || (i % 3) end, 1 from n;
  ${numbers(30)} insert into comments (id, ticket_id, body, stars) select i, 1 + i * 7 % 20, 'C', nullif(i % 4, 0) from n;
  ${numbers(20)} insert into steps (id, ticket_id, label) select i, 1 + i % 8, 's' || (i % 3) from n;
  ${numbers(10)} insert into tags (ticket_id, name, weight) select 1 + i % 5, 'g' || i, i % 2 from n`;

const isOpen = (row) => row.status === "open";
const commentsOf = (ticket, all) => all.comments.filter((comment) => comment.ticketId === ticket.id);
const ticketOf = (comment, all) => all.tickets.find((ticket) => ticket.id === comment.ticketId);

/** Each list's set and options, and its filter again in plain JavaScript. */
const LISTS = [
  ["tickets", {}, () => true],
  ["tickets", { where: { status: "open" }, orderBy: { priority: "desc" }, take: 3 }, isOpen],
  ["tickets", { orderBy: [{ note: "asc" }, { priority: "desc" }], skip: 2, take: 2 }, () => true],
  ["tickets", { where: { note: { ne: "n1" } }, orderBy: { note: "desc" }, skip: 5 }, (row) => row.note !== "n1"],
  ["tickets", { orderBy: { id: "desc" }, take: 1 }, () => true],
  ["tickets", { take: 0 }, () => true],
  [
    "tickets",
    { where: { comments: { some: { stars: { gte: 2 } } } }, orderBy: { priority: "asc" }, take: 4 },
    (row, all) => commentsOf(row, all).some(({ stars }) => stars >= 2),
  ],
  [
    "tickets",
    { where: { OR: [{ comments: { every: { stars: null } } }, { steps: { some: { label: "s1" } } }] } },
    (row, all) =>
      commentsOf(row, all).every(({ stars }) => stars === null) ||
      all.steps.some((step) => step.ticketId === row.id && step.label === "s1"),
  ],
  [
    "comments",
    { where: { ticket: { is: { status: "open" } } }, orderBy: { stars: "desc" }, take: 5 },
    (row, all) => ticketOf(row, all)?.status === "open",
  ],
  ["comments", { where: { ticket: { is: null } } }, (row, all) => !ticketOf(row, all)],
  [
    "comments",
    { where: { ticket: { is: { comments: { none: { stars: 1 } } } } } },
    (row, all) => !!ticketOf(row, all) && !commentsOf(ticketOf(row, all), all).some(({ stars }) => stars === 1),
  ],
  ["steps", { orderBy: { label: "asc" }, take: 6 }, () => true],
  ["steps", {}, () => true],
  ["tags", { orderBy: { weight: "desc" }, take: 3 }, () => true],
];

const compare = (a, b) => (a === b ? 0 : a === null ? -1 : b === null ? 1 : a < b ? -1 : 1);

/** Filters and sorts every row. A draft's temporary key has a fraction, and drafts tie in the order of their adding. */
function naive(desk, all, [name, { orderBy = {}, skip = 0, take = Number.POSITIVE_INFINITY }, test]) {
  const { model, state } = behind(desk[name]);
  const added = new Map([...state.client.stacks(name)].map(([, { view, changes }]) => [view, changes[0].order]));
  const rank = (row) => (model.key.some((field) => row[field] % 1 === 0.5) ? added.get(row) : 0);
  const steps = [
    ...[orderBy]
      .flat()
      .flatMap(Object.entries)
      .map(
        ([field, direction]) =>
          (a, b) =>
            compare(a[field], b[field]) * (direction === "desc" ? -1 : 1),
      ),
    (a, b) => rank(a) - rank(b),
    ...model.key.map((field) => (a, b) => compare(a[field], b[field])),
  ];
  return all[name]
    .filter((row) => test(row, all))
    .sort((a, b) => steps.reduce((order, step) => order || step(a, b), 0))
    .slice(skip, skip + take);
}

const nth = (rows, n) => rows[n % rows.length];
const on = (set, n, work) => {
  // Mostly a row that a list shows, so that windows keep losing rows.
  const row = nth(
    n % 3 ? set.list(behind(set).model.name === "tickets" ? LISTS[1 + (n % 2)][1] : {}) : everyRow(set),
    n >> 2,
  );
  if (row) work(row);
};
const newestTicket = (desk) => everyRow(desk.tickets).at(-1);

/** Each takes a tab, a number to choose by, and the application. */
const ACTIONS = {
  move: (desk, n) => on(desk.tickets, n, (row) => desk.tickets.update(row, { priority: n % 5 })),
  note: (desk, n) =>
    on(desk.tickets, n, (row) => desk.tickets.update(row, { note: nth([null, "n0", "n1", "z"], n >> 3) })),
  close: (desk, n) =>
    on(desk.tickets, n, (row) => desk.tickets.update(row, { status: isOpen(row) ? "closed" : "open" })),
  rename: (desk, n) => on(desk.tickets, n, (row) => desk.tickets.update(row, { title: n % 7 ? `T${n}` : "Refused" })),
  add: (desk, n) => desk.tickets.add({ title: "New", priority: n % 5 }),
  remove(desk, n) {
    const set = nth([desk.tickets, desk.tickets, desk.comments, desk.steps, desk.tags], n >> 4);
    on(set, n, set.remove);
  },
  comment: (desk, n) =>
    newestTicket(desk) && desk.comments.add({ ticketId: newestTicket(desk).id, body: "C", stars: n % 4 }),
  step: (desk, n) => newestTicket(desk) && desk.steps.add({ ticketId: newestTicket(desk).id, label: `s${n % 3}` }),
  tag: (desk, n) =>
    newestTicket(desk) && desk.tags.add({ ticketId: newestTicket(desk).id, name: `g${n}`, weight: n % 3 }),
  stars: (desk, n) => on(desk.comments, n, (row) => desk.comments.update(row, { stars: n % 4 || null })),
  reassign: (desk, n) => on(desk.comments, n, (row) => desk.comments.update(row, { ticketId: 1 + (n % 40) })),
  reject: (desk, n) => (n % 4 ? on(desk.tickets, n, (row) => desk.tickets.rejectChanges(row)) : desk.rejectChanges()),
  enqueue: (desk) => desk.enqueue(),
  submit: (desk) => desk.submit(),
  resolve: (desk, n) => desk.conflicts[0]?.resolve(nth(["ClientWins", "StoreWins"], n)),
  flush: (desk) => desk.flush(),
  async pull(desk, n, app) {
    await app.sql(
      `update tickets set priority = ${n % 5} where id % 13 = ${n % 13}; update comments set stars = ${n % 3} where id % 11 = ${n % 11}`,
    );
    await desk.sync();
  },
  async load(desk, n, app) {
    await app.sql(`delete from tickets where id = ${n % 40}`);
    await desk.tickets.load({ include: ["comments", "steps"] });
  },
  async rare(desk, n, app) {
    if (n % 2) return desk.clearCache();
    app.user = app.user === "ana" ? "ben" : "ana";
    await desk.sync();
  },
};

const step = fc.record({
  action: fc.constantFrom(...Object.keys(ACTIONS), "move", "move", "close", "close", "add"),
  // The tabs race whenever both edit before either has written, and the loser undoes and replays.
  tab: fc.constantFrom(0, 0, 1),
  n: fc.noBias(fc.nat(10_000)),
});

it("keeps every list equal to a filter and sort of all rows, whatever changes them", async () => {
  const app = await start(scoped);
  const property = fc.asyncProperty(fc.array(step, { minLength: 40, maxLength: 60 }), async (steps) => {
    await app.sql(RESET);
    app.user = "ana";
    const options = { storage: memoryStorage(), headers: () => as({ id: app.user, team: 1 }) };
    const tabs = [await app.client(options), await app.client(options)];
    const faults = [];
    const checks = tabs.map((desk) => {
      const shown = [];
      return () => {
        const all = Object.fromEntries(
          ["tickets", "comments", "steps", "tags"].map((name) => [name, everyRow(desk[name])]),
        );
        LISTS.forEach((list, at) => {
          const [rows, expected] = [desk[list[0]].list(list[1]), naive(desk, all, list)];
          const isSame = (other) => rows.length === other?.length && rows.every((row, place) => row === other[place]);
          if (!isSame(expected)) faults.push({ list: list[1], rows, expected });
          if (desk === tabs[0] && isSame(shown[at]) && rows !== shown[at])
            faults.push({ list: list[1], problem: "a needless new array" });
          shown[at] = rows;
        });
      };
    });
    // One tab's lists are read after every change, as a screen's are. The other's fall behind, and catch up.
    tabs[0].subscribe(checks[0]);
    for (const desk of tabs) await desk.sync();
    for (const { action, tab, n } of steps) {
      try {
        const result = ACTIONS[action](tabs[tab], n, app);
        if (result instanceof Promise) await result;
      } catch (error) {
        // Conflicts, refusals and edits that no longer fit are part of the story.
        if (!(error instanceof IfmatchError)) throw error;
      }
      if (n % 4 === 0) checks[1]();
    }
    for (const desk of tabs) await desk.close().catch(() => desk.close());
    expect(faults.slice(0, 1)).toEqual([]);
  });
  await fc.assert(property, { ...runs(20), endOnFailure: true });
});
