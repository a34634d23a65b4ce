import { Column, is, type SQL } from "drizzle-orm";
import type { ServiceModel } from "../../define/model.js";
import { literal, quote, renderForIndex } from "../../drizzle/fragments.js";
import { fieldsIn } from "../../drizzle/tables.js";
import { loggedPlans } from "../../store/installation.js";
import type { ColumnPlan, Plans, TablePlan } from "../../store/table-plan.js";
import { logColumns, logTable } from "./log.js";
import { floorOf, isTextVersion, NOW_MS, nextVersion } from "./versions.js";

type Define = (role: string, event: string, body: readonly string[], when?: string) => void;

export const triggerPrefix = (model: ServiceModel): string => `_ifmatch:${model.name}:`;

/** Every trigger that a service needs: its SQL, by name. */
export function triggersOf(model: ServiceModel, plans: Plans): Map<string, string> {
  const triggers = new Map<string, string>();
  const logged = loggedPlans(model, plans);
  for (const plan of plans.values()) {
    const define: Define = (role, event, body, when) => {
      const name = `${triggerPrefix(model)}${plan.set.name}:${role}`;
      const statements = body.map((statement) => `  ${statement};\n`).join("");
      triggers.set(
        name,
        `CREATE TRIGGER ${quote(name)} ${event} on ${plan.table}${when ? `\nwhen ${when}` : ""}\nbegin\n${statements}end`,
      );
    };
    if (plan.timestamp)
      (isTextVersion(plan) ? keepTextVersion : keepRisingVersion)(plan, plan.timestamp.quoted, define);
    if (plan.parent) moveParent(plan, plan.parent.plan, define);
    if (logged.includes(plan)) logWrites(model, plan, define);
  }
  return triggers;
}

const names = (columns: readonly ColumnPlan[], prefix: string = ""): string =>
  columns.map((column) => prefix + column.quoted).join(", ");
const isRow = (plan: TablePlan, row: "old" | "new"): string =>
  plan.key.map(({ quoted }) => `${quoted} = ${row}.${quoted}`).join(" and ");
const changed = (columns: readonly ColumnPlan[]): string =>
  `(${columns.map(({ quoted }) => `new.${quoted} is not old.${quoted} collate binary`).join(" or ")})`;

function keepTextVersion(plan: TablePlan, version: string, define: Define): void {
  const renew = `update ${plan.table} set ${version} = ${nextVersion(plan, version)} where ${isRow(plan, "new")}`;
  const follows = `length(new.${version}) >= 16 and substr(new.${version}, 17) = substr(coalesce(old.${version}, ''), 1, 16)`;
  define("version-insert", "after insert", [renew]);
  define("version-update", "after update", [renew], `new.${version} is old.${version} or not coalesce(${follows}, 0)`);
}

function keepRisingVersion(plan: TablePlan, version: string, define: Define): void {
  const floor = floorOf(plan);
  const raiseFloor = (value: string): string =>
    `update _ifmatch_floors set floor = ${value} where name = ${literal(plan.set.entity.name)} and ${value} > coalesce(floor, ${value} - 1)`;
  const notAbove = (bound: string, row: string = ""): string =>
    `(${row}${version} is null or ${row}${version} <= ${bound})`;
  const moveAbove = (bound: string): string =>
    `update ${plan.table} set ${version} = ${nextVersion(plan, bound)} where ${isRow(plan, "new")} and ${notAbove(bound)}`;

  define("version-insert", "after insert", [moveAbove(floor)], notAbove(floor, "new."));
  define("version-update", "after update", [moveAbove(`old.${version}`)], notAbove(`old.${version}`, "new."));
  define("version-delete", "after delete", [raiseFloor(`old.${version}`)]);
  define(
    "version-rekey",
    `after update of ${names(plan.key)}`,
    [raiseFloor(`old.${version}`), moveAbove(floor)],
    changed(plan.key),
  );
  onDisplace(plan, "version", define, (where) =>
    raiseFloor(`(select max(${version}) from ${plan.table} where ${where})`),
  );
}

function moveParent(plan: TablePlan, parent: TablePlan, define: Define): void {
  const version = (parent.timestamp as ColumnPlan).quoted;
  const by = plan.parent?.by ?? [];
  const move = (where: string): string =>
    `update ${parent.table} set ${version} = ${nextVersion(parent, version)} where ${where}`;
  define("parent-insert", "after insert", [move(plan.matchesParent("new"))]);
  define("parent-update", "after update", [
    move(plan.matchesParent("new")),
    move(`${changed(by)} and ${plan.matchesParent("old")}`),
  ]);
  define("parent-delete", "after delete", [move(plan.matchesParent("old"))]);
  onDisplace(plan, "parent", define, (where) =>
    move(`(${names(parent.key)}) in (select ${names(by)} from ${plan.table} where ${where})`),
  );
}

function logWrites(model: ServiceModel, plan: TablePlan, define: Define): void {
  const entry = (row: "old." | "new." | "", rest: string = ""): string => {
    const isOld = row !== "new.";
    const columns = isOld ? logColumns(plan) : plan.key;
    const slots = columns.map((_, at) => `c${at}`).join(", ");
    const head = `${literal(plan.set.name)}, ${NOW_MS}, random() >> 16, ${Number(isOld)}`;
    return `insert into ${logTable(model)} (name, at, nonce, is_old, ${slots}) select ${head}, ${names(columns, row)}${rest}`;
  };
  define("log-insert", "after insert", [entry("new.")]);
  define("log-update", "after update", [entry("old.")]);
  define("log-rekey", `after update of ${names(plan.key)}`, [entry("new.")], changed(plan.key));
  define("log-delete", "after delete", [entry("old.")]);
  onDisplace(plan, "log", define, (where) => entry("", ` from ${plan.table} where ${where}`));
}

/** OR REPLACE deletes the rows in its way without firing their delete triggers, so they are looked for beforehand. */
function onDisplace(plan: TablePlan, role: string, define: Define, statement: (where: string) => string): void {
  const { uniques, table, primaryKey, key } = plan.set.entity;
  const render = (part: SQL): string => renderForIndex(part, plan.casing);
  const newRow = `(select ${plan.columns.map(({ quoted }) => `new.${quoted} as ${quoted}`).join(", ")})`;
  const collides = (part: Column | SQL): string => {
    if (is(part, Column)) {
      const { quoted } = plan.column(fieldsIn(table, part)[0] as string);
      return `${quoted} = new.${quoted}`;
    }
    const expression = render(part).replace(/\s+(asc|desc)\s*$/i, "");
    return `(${expression}) = (select ${expression} from ${newRow})`;
  };
  const tests = uniques.map(({ parts, where }) =>
    [...parts.map(collides), ...(where ? [`(${render(where)})`] : [])].join(" and "),
  );
  if (key !== primaryKey) tests.push(isRow(plan, "new"));
  const where = `(${[...new Set(tests)].map((test) => `(${test})`).join(" or ")})`;
  const guarded = (event: string, name: string, test: string): void =>
    define(`${role}-${name}`, event, [statement(test)], `exists (select 1 from ${plan.table} where ${test})`);

  // An expression or a partial index may depend on any column.
  const isPlain = uniques.every(({ parts, where }) => !where && parts.every((part) => is(part, Column)));
  const watched = new Set([...key, ...uniques.flatMap(({ parts }) => parts.flatMap((part) => fieldsIn(table, part)))]);
  const columns = isPlain ? ` of ${names([...watched].map((field) => plan.column(field)))}` : "";
  guarded("before insert", "replace-insert", where);
  guarded(`before update${columns}`, "replace-update", `${where} and not (${isRow(plan, "old")})`);
}
