import { describe, expect, it } from "vitest";
import { SqlOutline } from "../../dist/server/store/sql-outline.js";

const NAMES = ["team", "list", "lists", 'odd "name"'];
const among = (test) => NAMES.filter(test);

describe("the outline of the application's SQL", () => {
  it.each([
    ["sqlite", '"notes"."team" = ?', ["team"]],
    ["sqlite", "TEAM = 1 and teams = 2", ["team"]],
    ["sqlite", '"odd ""name""" is null', ['odd "name"']],
    ["sqlite", "[team] = `list`", ["team", "list"]],
    ["sqlite", "team = 1 -- it's not the list\n /* nor lists */", ["team"]],
    ["sqlite", "title = 'a list' and team = 1", ["team"]],
    ["postgres", "'lists'::regclass is not null", ["lists"]],
    ["postgres", "array[team] && $1", ["team"]],
    ["postgres", "title = E'\\'' and team = 1 and title <> ''", ["team"]],
    ["postgres", "title = $a$'$a$ and team = 1 and title <> ''", ["team"]],
  ])("on %s, finds the names in %s", (dialect, sql, names) => {
    const outline = new SqlOutline(sql, dialect);
    expect(among((name) => outline.mentions(name))).toEqual(names);
  });

  it.each([
    ["f(list) and team = 1", ["list"]],
    ["app.f (notes.list)", ["list"]],
    ["\"My F\"(g(1), ')', lower(list))", ["list"]],
    ["f(lists.team)", ["team"]],
    ["not (list in (1, 2)) and coalesce(team, 0) = any (array[1])", []],
    ["exists (select 1 from lists where (team = list))", []],
  ])("finds what %s hands to a function", (sql, names) => {
    const outline = new SqlOutline(sql, "postgres");
    expect(among((name) => outline.passesToFunction(name))).toEqual(names);
  });

  it.each([
    ["f(notes)", true, true],
    ['f(1, "notes")', true, true],
    ["f(notes.*)", true, true],
    ["exists (select notes.* from lists)", false, true],
    ["f(notes.team * 2) > count(*)", false, false],
    ["max(case when exists (select 1 from notes) then 1 end)", false, false],
  ])("tells whether %s passes and takes the whole row", (sql, passes, takes) => {
    const outline = new SqlOutline(sql, "postgres");
    expect([outline.passesRowOf("notes"), outline.takesRowOf("notes")]).toEqual([passes, takes]);
  });

  it.each([
    ["list in (SELECT id\nFROM lists)", true],
    ["team = (select current_team())", false],
    ["title = 'select one from these'", false],
    ["team is distinct from (select 1)", false],
  ])("tells whether %j has a subquery", (sql, hasSubquery) => {
    expect(new SqlOutline(sql, "postgres").hasSubquery).toBe(hasSubquery);
  });
});
