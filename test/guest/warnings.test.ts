import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { VERSIONED } from "../server/changes.js";
import { serve } from "../support/app.js";
import { postgres, sqlite } from "../support/dialects.js";
import { hostOn, openService, trigger, VERSION, versionedTable } from "./existing.js";
import { ownedDatabase } from "./postgres-sessions.js";

const NAMES = ["apples", "pears", "plums"];
const forEachTable = (statements) => NAMES.map(statements).join("\n");
const tablesOn = (d) => Object.fromEntries(NAMES.map((name) => [name, versionedTable(d, name, { body: d.text() })]));
const CREATE = forEachTable((name) => `create table ${name} (id integer primary key, body text, ${VERSION});`);

/** A warning that says `words`, and names every table. */
const aboutAll = (words) =>
  expect.stringMatching(new RegExp([words, ...NAMES].map((each) => `(?=.*${each})`).join("")));

describe("a host's start gives one warning for each kind of weakness, with all that have it", () => {
  it("on SQLite", async () => {
    const triggers = forEachTable((name) =>
      trigger(sqlite, `check_${name}`, `before update on ${name}`, { statements: "select 1;" }),
    );
    const { warnings } = await hostOn(sqlite, CREATE + triggers, openService(tablesOn(sqlite)));
    expect(warnings).toEqual([aboutAll("AUTOINCREMENT"), aboutAll("also fires")]);
  });

  it("names a table once, though several sets have it", async () => {
    const { apples } = tablesOn(sqlite);
    const sets = ["A", "B"].map((name) => [name.toLowerCase(), defineEntity(name, apples, VERSIONED)]);
    const { warnings } = await hostOn(sqlite, CREATE, defineService("app", Object.fromEntries(sets)));
    expect(warnings).toEqual([expect.not.stringContaining("The same")]);
  });

  it("in the service's own definition", async () => {
    const cents = { merge: "sum", schema: z.number().transform((amount) => amount * 100) };
    const sets = NAMES.map((name) => {
      const table = sqlite.table(name, { id: sqlite.id(), cents: sqlite.integer(), version: sqlite.integer() });
      return [name, defineEntity(`Of_${name}`, table, { fields: { ...VERSIONED.fields, cents } })];
    });
    const script = forEachTable(
      (name) => `create table ${name} (id integer primary key autoincrement, cents integer, ${VERSION});`,
    );
    const { warnings } = await hostOn(sqlite, script, defineService("app", Object.fromEntries(sets)));
    expect(warnings).toEqual([aboutAll("is a sum")]);
  });

  it("on PostgreSQL", async () => {
    const weaknesses = forEachTable(
      (name) => `alter table ${name} enable row level security; create table old_${name} () inherits (${name});`,
    );
    const { warnings } = await hostOn(postgres, CREATE + weaknesses, openService(tablesOn(postgres)));
    expect(warnings).toEqual([aboutAll("inherits"), aboutAll("bypasses")]);
  });

  it("says which rights are lacking on each table", async () => {
    const { owner, login } = await ownedDatabase();
    const service = openService(tablesOn(postgres));
    await owner.sql(CREATE);
    await (await serve(service, owner.store)).close();
    await owner.sql(`grant select, insert, update, delete on all tables in schema public to ${login.role};
      revoke delete on apples, pears from ${login.role}; revoke insert on plums from ${login.role}`);
    const { warnings } = await serve(service, login.store, { host: { install: false } });
    expect(warnings).toEqual([expect.stringMatching(/delete on .*apples.*pears.* \(delete\).*plums.* \(insert\)/)]);
  });
});
