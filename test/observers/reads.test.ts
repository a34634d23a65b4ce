import { describe, expect, it } from "vitest";
import { ListObserver } from "../../dist/client/observers/list-observer.js";
import {
  observeConflicts,
  observeEntry,
  observePending,
  observeRow,
  observeStatus,
} from "../../dist/client/observers/reads.js";
import { startDesk } from "../react/desk.js";
import { failureOf } from "../support/app.js";
import { bind } from "./bind.js";

describe("an observer of local state", () => {
  it("gives another row or entry only when that one has changed, and none once it is stopped", async () => {
    const { desk, edit } = await startDesk();
    const [row, entry] = [bind(observeRow(desk.tickets), 1), bind(observeEntry(desk.tickets), 1)];
    edit(2, { title: "Other" });
    edit(1, { title: "Mine" });
    row.stop();
    desk.rejectChanges();
    expect(row.shown.map(({ title }) => title)).toEqual(["Ticket 1", "Mine"]);
    expect(entry.shown.map(({ state }) => state)).toEqual(["unchanged", "modified", "unchanged"]);
  });

  it("follows the client's conflicts, changesets and status, and shows a server none of them", async () => {
    const { desk, edit, sql } = await startDesk();
    const observers = [observeConflicts(desk), observePending(desk), observeStatus(desk)];
    const bound = observers.map((observer) => bind(observer));
    edit(1, { title: "Mine" });
    await sql("update tickets set title = 'Theirs'");
    await failureOf(desk.submit());
    expect(bound.map(({ now }) => now)).toMatchObject([[{ overlap: ["title"] }], [{ state: "parked" }], { parked: 1 }]);
    expect(observers.map((observer) => observer.getServerSnapshot())).toMatchObject([[], [], { parked: 0 }]);
  });

  it("keeps a list while what it selects is equal", async () => {
    const { desk, edit } = await startDesk();
    const request = { options: { where: { priority: { gte: 3 } } }, select: ({ id }) => ({ id }) };
    const { shown } = bind(new ListObserver(desk.tickets), request);
    edit(3, { title: "Edited" });
    edit(1, { priority: 5 });
    expect(shown).toEqual([[{ id: 3 }], [{ id: 1 }, { id: 3 }]]);
  });

  it("repeats a selection that cannot be compared, until the client changes", async () => {
    const { desk, edit } = await startDesk({ count: 1 });
    const [list, request] = [new ListObserver(desk.tickets), { select: (row) => () => row.title }];
    const bound = bind(list, request);
    edit(1, { title: "Edited" });
    expect(list.getSnapshot(request)).toBe(bound.now);
    expect(bound.now.map((read) => read())).toEqual(["Edited"]);
  });
});
