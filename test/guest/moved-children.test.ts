import { expect, it } from "vitest";
import { column } from "../server/changes.js";
import { sqlite } from "../support/dialects.js";
import { hostOn, ordersWithLines } from "./existing.js";

it.each([
  ["edits a child", "update lines set item = 'new' where id = 1", [2, 1, 1]],
  ["gives a child another parent", "update lines set order_id = 2 where id = 1", [2, 2, 1]],
  ["replaces another parent's child", "update or replace lines set id = 3 where id = 1", [2, 1, 2]],
  ["replaces a sibling", "update or replace lines set id = 2 where id = 1", [2, 1, 1]],
  ["does both", "update or replace lines set id = 3, order_id = 2 where id = 1", [2, 2, 2]],
  [
    "edits a child after one that gave way",
    "update or ignore lines set id = 3 where id = 1; update lines set id = 4 where id = 1",
    [2, 1, 1],
  ],
])("moves each parent that is concerned once when an update on SQLite %s", async (_, statement, versions) => {
  const { service, script } = ordersWithLines(sqlite);
  const more = "insert into orders (id) values (2), (3); insert into lines values (3, 3, 'oil');";
  const app = await hostOn(sqlite, script + more, service);
  await app.sql(statement);
  expect((await column(app, "select version from orders order by id")).map(Number)).toEqual(versions);
});
