import type { ServiceModel } from "../../define/model.js";
import { literal, quote } from "../../drizzle/fragments.js";
import { loggedColumns, loggedPlans } from "../../store/catalog.js";
import type { Plans, TablePlan } from "../../store/table-plan.js";
import { formatNote } from "../../store/version-kind.js";
import { type SqliteCatalog, type SqliteTable, triggerPrefix } from "./catalog.js";
import { fold } from "./ddl.js";
import { mayBeLeftOut, unlessUnchanged } from "./left-out.js";
import { logTable } from "./log.js";
import { isQuietUpdate, placeOf, quietUpdate, SCRATCH_TABLE } from "./quiet-update.js";
import { changed, displacements, isRow, namesOf } from "./trigger-parts.js";
import { NOW_MS, type Versions, versionsOf } from "./versions.js";
export interface Trigger {
  readonly name: string;
  readonly plan: TablePlan;
  /** Its job and its event, such as `version-update`. */
  readonly role: string;
  readonly sql: string;
}

type Define = (role: string, event: string, body: readonly string[], when?: string) => void;

const EVENTS = ["insert", "update", "delete", "rekey", "replace-insert", "replace-update", "moved", "shield"];
const ROLES: readonly string[] = ["version", "parent", "log"].flatMap((job) =>
  EVENTS.map((event) => `${job}-${event}`),
);

/** Every name that a trigger of these sets can have, so that a script can drop them without looking. */
export const possibleTriggers = (model: ServiceModel): string[] =>
  [...model.sets.keys()].flatMap((set) => ROLES.map((role) => `${triggerPrefix(model)}${set}:${role}`));

/** Every trigger that a service needs, in the order in which to create them. */
export function triggersOf(model: ServiceModel, plans: Plans, catalog: SqliteCatalog): Trigger[] {
  const triggers: Trigger[] = [];
  const shields: Trigger[] = [];
  const logged = loggedPlans(model, plans);
  for (const plan of plans.values()) {
    const table = catalog.of(plan);
    const define: Define = (role, event, body, when) => {
      const name = `${triggerPrefix(model)}${plan.set.name}:${role}`;
      const statements = body.map((statement) => `  ${statement};\n`).join("");
      const sql = `CREATE TRIGGER ${quote(name)} ${event} on ${plan.table}${when ? `\nwhen ${when}` : ""}\nbegin\n${statements}end`;
      (role === "version-shield" ? shields : triggers).push({ name, plan, role, sql });
    };
    const versions = versionsOf(plan, table);
    if (versions?.kind.is === "random") keepRandomVersion(plan, versions, define);
    else if (versions) keepRisingVersion(plan, table, versions, define);
    if (plan.parent) moveParent(model, plan, catalog, define);
    if (logged.includes(plan)) logWrites(model, plan, table, define);
    if (versions && placeOf(plan, table) === "first")
      define(
        "version-shield",
        `after update of ${versions.column}`,
        ["select raise(ignore)"],
        isQuietUpdate(plan, ["own", "child"]),
      );
  }
  // The newest trigger fires first.
  return [...triggers, ...shields];
}

function keepRandomVersion(plan: TablePlan, { column, next }: Versions, define: Define): void {
  const renew = quietUpdate(plan, "own", next, isRow(plan, "new"));
  const follows = `length(new.${column}) >= 16 and substr(new.${column}, 17) = substr(coalesce(old.${column}, ''), 1, 16)`;
  define("version-insert", "after insert", renew);
  define("version-update", "after update", renew, `new.${column} is old.${column} or not coalesce(${follows}, 0)`);
}

function keepRisingVersion(plan: TablePlan, table: SqliteTable, versions: Versions, define: Define): void {
  const { column, floor, kind } = versions;
  const [old, stored, written] = [
    versions.rank(`old.${column}`),
    versions.rank(column),
    versions.rank(`new.${column}`),
  ];
  const notAbove = (rank: string, bound: string): string => `(${rank} is null or ${rank} <= ${bound})`;
  const moveAbove = (bound: string): string[] =>
    quietUpdate(plan, "own", versions.above(bound), `${isRow(plan, "new")} and ${notAbove(stored, bound)}`);
  const note = kind.is === "date-text" ? ` ${formatNote(kind.format)}` : "";

  define("version-insert", "after insert", moveAbove(floor), notAbove(written, floor));
  define("version-update", "after update", moveAbove(old), notAbove(written, old) + note);
  define("version-delete", "after delete", [versions.raiseFloor(old)]);
  define(
    "version-rekey",
    `after update of ${namesOf(plan.key)}`,
    [versions.raiseFloor(old), ...moveAbove(floor)],
    changed(plan.key),
  );
  for (const { event, before, rows } of displacements(plan, table))
    define(
      `version-replace-${event}`,
      before,
      [versions.raiseFloor(`(select max(${stored}) ${rows})`)],
      `exists (select 1 ${rows})`,
    );
}

/** The statements that move the versions of a composition's parents. */
export function moveParents(parent: TablePlan, catalog: SqliteCatalog, ...tests: string[]): string[] {
  return quietUpdate(parent, "child", (versionsOf(parent, catalog.of(parent)) as Versions).next, ...tests);
}

/** Marks a `parent-update` trigger that needs a `parent-rekey` beside it. That of an earlier ifmatch does both jobs. */
export const LEAVES_REPLACED_ROWS = "/* parent-rekey moves the parents of replaced rows */";

function moveParent(model: ServiceModel, plan: TablePlan, catalog: SqliteCatalog, define: Define): void {
  const { plan: parent, by } = plan.parent as NonNullable<TablePlan["parent"]>;
  const move = (...tests: string[]): string[] => moveParents(parent, catalog, ...tests);
  const [ofOld, ofNew] = [plan.matchesParent("old"), plan.matchesParent("new")];
  define("parent-delete", "after delete", move(ofOld));
  // This row's own child has moved it. The shield hides that from AFTER triggers, ours too.
  define("parent-moved", "before update", move(ofOld), isQuietUpdate(plan, ["child"]));

  // Every update of a child runs this, so each test is a plain lookup. Joined by OR, they would take twice as long.
  const unless = (test: string): string => `not coalesce(${test}, 0)`;
  const ofLeft = `${changed(by)} and ${ofOld} and ${unless(ofNew)} ${LEAVES_REPLACED_ROWS}`;
  define("parent-update", "after update", move(ofNew, ofLeft));

  for (const { event, before, after, rows } of displacements(plan, catalog.of(plan))) {
    // A write that meets another row may replace it, or may do nothing. So that row's parent is only noted beforehand,
    // and is moved if the write does happen.
    const notes = by.map((_, at) => literal(`${triggerPrefix(model)}${plan.set.name}:${event}:${at}`));
    const forget = `delete from ${SCRATCH_TABLE} where ${notes.map((note) => `name = ${note}`).join(" or ")}`;
    const note = by.map(({ quoted }, at) => `insert into ${SCRATCH_TABLE} select ${notes[at]}, ${quoted} ${rows}`);
    const isNoted = parent.key.map(
      ({ qualified }, at) => `${qualified} in (select value from ${SCRATCH_TABLE} where name = ${notes[at]})`,
    );
    const ofNoted = isNoted.join(" and ");
    define(`parent-replace-${event}`, before, [forget, ...note]);
    const isAnyNoted = `exists (select 1 from ${SCRATCH_TABLE} where name = ${notes[0]})`;
    if (event === "insert") define("parent-insert", after, [...move(`(${ofNew}) or (${ofNoted})`), forget]);
    else
      define(
        "parent-rekey",
        after,
        [...move(`${ofNoted} and ${unless(ofNew)} and ${unless(ofOld)}`), forget],
        isAnyNoted,
      );
  }
}

function logWrites(model: ServiceModel, plan: TablePlan, table: SqliteTable, define: Define): void {
  const entry = (row: "old." | "new." | "", rest: string = "", isUpdate: boolean = false): string[] => {
    const isOld = row !== "new.";
    const columns = isOld ? loggedColumns(plan, table, fold) : plan.key.map(({ name }) => name);
    const slots = columns.map((_, at) => `c${at}`).join(", ");
    const head = `${literal(plan.set.name)}, ${NOW_MS}, random() >> 16, ${Number(isOld)}`;
    const values = columns
      .map((name) => (isUpdate && mayBeLeftOut(plan, table, name) ? unlessUnchanged(plan, name) : row + quote(name)))
      .join(", ");
    return [`insert into ${logTable(model)} (name, at, nonce, is_old, ${slots}) select ${head}, ${values}${rest}`];
  };
  const updated = entry("old.", "", true);
  define("log-insert", "after insert", entry("new."));
  define("log-update", "after update", updated);
  define("log-rekey", `after update of ${namesOf(plan.key)}`, entry("new."), changed(plan.key));
  define("log-delete", "after delete", entry("old."));
  // Also where this service has no composition, since another's may have this table as its parent.
  define("log-moved", "before update", updated, isQuietUpdate(plan, ["child"]));
  for (const { event, before, rows } of displacements(plan, table))
    define(`log-replace-${event}`, before, entry("", ` ${rows}`), `exists (select 1 ${rows})`);
}
