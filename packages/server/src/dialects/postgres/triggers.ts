import { timestampKind } from "../../define/entity.js";
import type { ServiceModel } from "../../define/model.js";
import { lengthOf, typeOf } from "../../drizzle/columns.js";
import { literal, quote } from "../../drizzle/fragments.js";
import { loggedPlans, shortHash } from "../../store/installation.js";
import type { ColumnPlan, Plans, TablePlan } from "../../store/table-plan.js";
import { logName, shortName } from "./log.js";

export const NOW_MS = "floor(extract(epoch from clock_timestamp()) * 1000)::bigint";

export interface Trigger {
  /** The function's name. The trigger has "zz" before it, to fire after the table's own, which go in name order. */
  readonly name: string;
  readonly table: string;
  readonly event: string;
  readonly source: string;
}

type Define = (role: string, event: string, body: string) => void;

export const functionPrefix = (model: ServiceModel): string => `_ifmatch_${shortHash(model.name)}_`;

export function triggersOf(model: ServiceModel, plans: Plans): Trigger[] {
  const logged = loggedPlans(model, plans);
  return [...plans.values()].flatMap((plan) => {
    const triggers: Trigger[] = [];
    const onTruncate: string[] = [];
    const define: Define = (role, event, body) => {
      const source = `\n#variable_conflict use_variable\nbegin\n  ${body.replaceAll("\n", "\n  ")}\n  return new;\nend\n`;
      triggers.push({
        name: `${functionPrefix(model)}${shortName(plan.set.name)}_${role}`,
        table: plan.table,
        event,
        source,
      });
    };
    if (plan.timestamp) onTruncate.push(...keepVersion(plan, plan.timestamp, define));
    if (plan.parent) onTruncate.push(moveParent(plan, plan.parent.plan, define));
    if (logged.includes(plan)) onTruncate.push(logWrites(model, plan, define));
    if (onTruncate.length > 0) define("truncate", "before truncate", onTruncate.join("\n"));
    return triggers;
  });
}

const tuple = (columns: readonly ColumnPlan[], row: string): string =>
  `(${columns.map(({ quoted }) => `${row}.${quoted}`).join(", ")})`;
const changed = (columns: readonly ColumnPlan[]): string =>
  `${tuple(columns, "new")} is distinct from ${tuple(columns, "old")}`;

/** Each of these three gives what a TRUNCATE must do first, since that fires no row trigger. */
function keepVersion(plan: TablePlan, { field, quoted }: ColumnPlan, define: Define): string[] {
  const kind = timestampKind(field.column);
  if (kind === "text") {
    const length = lengthOf(field.column) ?? 36;
    define(
      "version",
      "before insert or update",
      `new.${quoted} := ${length < 36 ? "replace(gen_random_uuid()::text, '-', '')" : "gen_random_uuid()"};`,
    );
    return [];
  }
  // A date is handled as its milliseconds, which is all that a JavaScript Date keeps.
  const type = typeOf(field.column);
  const step = type.is === "timestamp" ? 10 ** Math.max(3 - type.precision, 0) : 1;
  const withTimezone = type.is === "timestamp" && type.hasTimeZone;
  const number = (row: string): string =>
    kind === "date" ? `floor(extract(epoch from ${row}.${quoted}) * 1000)::bigint` : `${row}.${quoted}`;
  const above = (bound: string): string =>
    kind === "date"
      ? `${withTimezone ? "timestamptz" : "timestamp"} 'epoch' + greatest(${bound} + ${step}, ${NOW_MS}) * interval '1 millisecond'`
      : `coalesce(${bound} + 1, 1)`;
  const keepAbove = (bound: string): string =>
    `if new.${quoted} is null or ${number("new")} <= ${bound} then new.${quoted} := ${above(bound)}; end if;`;

  // The floor is the highest version that a row had when it left the table. Its rows are only ever added, so that
  // two deletes never wait for each other.
  const name = literal(plan.table);
  const floor = `(select max(f.floor) from _ifmatch_floors f where f.name = ${name})`;
  const raiseFloor = (value: string): string =>
    `insert into _ifmatch_floors (name, floor) select ${name}, ${value} where ${value} > coalesce(${floor}, ${value} - 1);`;
  const version = [
    `if tg_op = 'UPDATE' then\n  ${keepAbove(number("old"))}`,
    `  if not ${changed(plan.key)} then return new; end if;`,
    `  ${raiseFloor(number("old"))}\nend if;`,
    keepAbove(floor),
  ];
  define("version", "before insert or update", version.join("\n"));
  // An insert may have waited for the delete of its key, and so have read the floor too early.
  const again = `update ${plan.table} t set ${quoted} = ${above(floor)} where ${tuple(plan.key, "t")} = ${tuple(plan.key, "new")};`;
  define(
    "floor",
    "after insert or delete",
    `if tg_op = 'DELETE' then\n  ${raiseFloor(number("old"))}\nelsif ${number("new")} <= ${floor} then\n  ${again}\nend if;`,
  );
  return [raiseFloor(`(select max(${number("t")}) from ${plan.table} t)`)];
}

function moveParent(plan: TablePlan, parent: TablePlan, define: Define): string {
  const by = plan.parent?.by ?? [];
  const version = parent.timestamp?.quoted;
  // The parent's own trigger makes the new version. Once in a transaction is enough, and spares a long chain of tuples.
  const move = (test: string): string =>
    `update ${parent.table} p set ${version} = p.${version} where ${tuple(parent.key, "p")} ${test} and p.xmin <> pg_current_xact_id()::xid;`;
  const body = [
    `if tg_op <> 'DELETE' then\n  ${move(`= ${tuple(by, "new")}`)}\nend if;`,
    `if tg_op <> 'INSERT' and ${changed(by)} then\n  ${move(`= ${tuple(by, "old")}`)}\nend if;`,
  ];
  define("parent", "after insert or update or delete", body.join("\n"));
  return move(`in (select ${tuple(by, "c").slice(1, -1)} from ${plan.table} c)`);
}

function logWrites(model: ServiceModel, plan: TablePlan, define: Define): string {
  const entry = (row: string, rest: string = ""): string => {
    const key = `jsonb_build_object(${plan.key.map((column) => `${literal(column.name)}, ${row}.${column.quoted}`).join(", ")})`;
    // A scope may read any column of the old row.
    const image = row !== "new" && plan.set.rules.scope ? `to_jsonb(${row}.*)` : key;
    return `insert into ${quote(logName(model))} (name, is_old, image) select ${literal(plan.set.name)}, ${row !== "new"}, ${image}${rest};`;
  };
  const types = shortHash(plan.columns.map((column) => `${column.name} ${column.field.column.getSQLType()}`).join());
  const body = [
    // Old entries may not fit new column types. Changing this text makes the host start a new log.
    `-- columns ${types}`,
    `if tg_op <> 'INSERT' then\n  ${entry("old")}\nend if;`,
    `if tg_op <> 'DELETE' and ${changed(plan.key)} then\n  ${entry("new")}\nend if;`,
  ];
  define("log", "after insert or update or delete", body.join("\n"));
  return entry("t", ` from ${plan.table} t`);
}
