import { describe, expect, it } from "vitest";
import { session } from "../guest/postgres-sessions.js";
import { column } from "../server/changes.js";
import { hostFamilies } from "./families.js";

const add = (id) => `insert into lines (id, order_id) values (${id}, 1);`;

describe("a parent whose children are written in subtransactions", () => {
  it.each([
    ["after a savepoint", "savepoint s; insert into lines (id, order_id) select generate_series(10, 200), 1;"],
    ["each after its own savepoint", [10, 11, 12].map((id) => `savepoint s; ${add(id)}`).join("")],
    ["in savepoints that are released", [10, 11, 12].map((id) => `savepoint s; ${add(id)} release s;`).join("")],
    ["before, in and after a savepoint", `${add(10)} savepoint s; ${add(11)} release s; ${add(12)}`],
    ["again after a rollback to a savepoint", `savepoint s; ${add(10)} rollback to s; ${add(11)} ${add(12)}`],
    ["before a savepoint that is rolled back", `${add(10)} savepoint s; ${add(11)} rollback to s; ${add(12)}`],
    [
      "two levels down",
      "savepoint s; insert into marks select generate_series(10, 200), 1; update lines set item = '';",
    ],
  ])("moves once when they are written %s", async (_, statements) => {
    const app = await hostFamilies();
    const before = await app.versionOf(1);
    await app.sql(`begin; ${statements} commit`);
    expect(await app.versionOf(1)).toBe(before + 1);
    expect(await column(app, "select seq from _ifmatch_log_app where image ->> 'id' = '1'")).toHaveLength(1);
  });

  it("does not move for a write that is rolled back", async () => {
    const app = await hostFamilies();
    const before = await app.versionOf(1);
    await app.sql(`begin; savepoint s; ${add(10)} rollback to s; commit`);
    expect(await app.versionOf(1)).toBe(before);
  });

  it("moves after a younger transaction has written it", async () => {
    const app = await hostFamilies();
    const [older, before] = [await session(app), await app.versionOf(1)];
    await older("begin; select pg_current_xact_id(); savepoint s");
    await app.sql(add(10));
    await older(`${add(11)} commit`);
    expect(await app.versionOf(1)).toBe(before + 2);
  });
});
