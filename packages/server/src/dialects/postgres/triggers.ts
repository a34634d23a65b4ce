import type { ServiceModel } from "../../define/model.js";
import { literal, quote } from "../../drizzle/fragments.js";
import { type Catalog, loggedColumns, loggedPlans, type StoredTable } from "../../store/catalog.js";
import type { ColumnPlan, Plans, TablePlan } from "../../store/table-plan.js";
import { formatNote } from "../../store/version-kind.js";
import { watchedColumns } from "../../store/watch.js";
import { floorFunctions } from "./floors.js";
import { IMAGES, imageOf, takeImages } from "./images.js";
import { leaveOutUnchanged } from "./left-out.js";
import { functionName, indented, logName, WATCH_SETTING, WATCH_TABLE } from "./names.js";
import { type PostgresVersions, postgresVersions } from "./versions.js";
export interface PostgresTrigger {
  /** The function's name. The trigger's has `TRIGGER_MARK` before it. */
  readonly name: string;
  readonly plan: TablePlan;
  readonly role: "version" | "floor" | "parent" | "parent_as_user" | "log" | "truncate" | "watch_old" | "watch_new";
  readonly event: string;
  readonly source: string;
  /** SQL for its WHEN. */
  readonly condition: string | undefined;
}

type Define = (role: PostgresTrigger["role"], event: string, body: string, variables?: string) => void;

/** Past this, a TRUNCATE logs no rows, and clients download afresh. */
const MAX_TRUNCATED_ROWS = 10_000;

// None of these names its own table, which can so be renamed, and share them with its partitions and heirs.
export function postgresTriggers(model: ServiceModel, plans: Plans, catalog: Catalog): PostgresTrigger[] {
  const logged = loggedPlans(model, plans);
  return [...plans.values()].flatMap((plan) => {
    const triggers: PostgresTrigger[] = [];
    const define: Define = (role, event, body, variables) => {
      const source = `\n#variable_conflict use_variable\n${variables ? `declare ${variables}\n` : ""}begin\n  ${indented(body)}\n  return new;\nend\n`;
      const condition = role.startsWith("watch")
        ? `current_setting('${WATCH_SETTING}', true) = ${literal(model.name)}`
        : undefined;
      triggers.push({ name: functionName(model, plan, role), plan, role, event, source, condition });
    };
    const versions = postgresVersions(plan, catalog.of(plan));
    // Each job gives what a TRUNCATE must do first, since that fires no row trigger.
    const onTruncate = [
      ...(versions ? keepVersion(model, plan, versions, define) : []),
      ...(plan.parent ? [moveParent(plan, catalog, define)] : []),
      ...(logged.includes(plan) ? [logWrites(model, plan, catalog.of(plan), define)] : []),
    ];
    if (onTruncate.length > 0) define("truncate", "before truncate", onTruncate.join("\n"), '"$count" bigint;');
    if (catalog.of(plan).kind === "table") watchWrites(plan, catalog.of(plan), define);
    return triggers;
  });
}

const list = (columns: readonly ColumnPlan[], row: string): string =>
  columns.map(({ quoted }) => `${row}.${quoted}`).join(", ");
const changed = (columns: readonly ColumnPlan[]): string =>
  `(${list(columns, "new")}) is distinct from (${list(columns, "old")})`;

/** A statement on the table that fired the trigger, whose name goes between the two parts. */
const onThisTable = (before: string, after: string): string =>
  `execute ${literal(`${before} `)} || tg_relid::regclass || ${literal(` ${after}`)}`;

function keepVersion(model: ServiceModel, plan: TablePlan, versions: PostgresVersions, define: Define): string[] {
  const { column, kind } = versions;
  if (kind.is === "random") {
    define("version", "before insert or update", `new.${column} := ${versions.above("")};`);
    return [];
  }
  const { read, raise } = floorFunctions(model);
  const table = literal(plan.table);
  const [old, written] = [versions.rank("old"), versions.rank("new")];
  const keepAbove = (bound: string): string =>
    `if ${written} is null or ${written} <= ${bound} then new.${column} := ${versions.above(bound)}; end if;`;
  const version = [
    ...(kind.is === "date-text" ? [formatNote(kind.format)] : []),
    `if tg_op = 'UPDATE' then\n  ${keepAbove(old)}`,
    `  if not ${changed(plan.key)} then return new; end if;`,
    `  perform ${raise}(${table}, ${old});\nend if;`,
    `"$floor" := ${read}(${table});`,
    keepAbove('"$floor"'),
  ];
  define("version", "before insert or update", version.join("\n"), '"$floor" bigint;');

  // An insert may have waited for the delete of its key, and so have read the floor too early.
  const isThisRow = `(${list(plan.key, "t")}) = (${list(plan.key, "($2)")})`;
  const again = `${onThisTable("update only", `t set ${column} = ${versions.above("$1")} where ${isThisRow}`)} using ${read}(${table}), new;`;
  define(
    "floor",
    "after insert or delete",
    `if tg_op = 'DELETE' then\n  perform ${raise}(${table}, ${old});\nelsif ${written} <= ${read}(${table}) then\n  ${again}\nend if;`,
  );
  return [
    `${onThisTable(`select max(${indented(versions.rank("t"))}) from`, "t")} into "$count";`,
    `perform ${raise}(${table}, "$count");`,
  ];
}

function moveParent(plan: TablePlan, catalog: Catalog, define: Define): string {
  const { plan: parent, by } = plan.parent as NonNullable<TablePlan["parent"]>;
  const versions = postgresVersions(parent, catalog.of(parent)) as PostgresVersions;
  // The version is set here, and not left to the parent's own trigger, since a trigger before that may skip an update
  // which changes nothing. Once in a transaction is enough, and spares a long chain of tuples.
  const move = `update ${parent.table} p set ${versions.column} = ${versions.above(versions.rank("p"))} where p.xmin <> pg_current_xact_id()::xid and (${list(parent.key, "p")})`;
  const body = [
    `if tg_op <> 'DELETE' then\n  ${move} = (${list(by, "new")});\nend if;`,
    `if tg_op <> 'INSERT' and ${changed(by)} then\n  ${move} = (${list(by, "old")});\nend if;`,
  ];
  define("parent", "after insert or update or delete", body.join("\n"));
  // Policies that are forced on the owner can hide the parent from the function above. This one runs with the writer's rights.
  if (catalog.of(parent).forcesRowSecurity) {
    const mayMove = `has_column_privilege(${literal(parent.table)}, ${literal(parent.timestamp?.name ?? "")}, 'update') and has_table_privilege(${literal(parent.table)}, 'select')`;
    define(
      "parent_as_user",
      "after insert or update or delete",
      [`if not (${mayMove}) then return new; end if;`, ...body].join("\n"),
    );
  }
  return `${onThisTable(`${move} in (select ${list(by, "c")} from`, "c)")};`;
}

/** Old rows are noted before the write. After it, a trigger's nested write could be noted first. */
function watchWrites(plan: TablePlan, table: StoredTable, define: Define): void {
  const [key, kept] = [plan.key.map(({ name }) => name), watchedColumns(plan, table, (name) => name)];
  const note = (values: string): string =>
    `insert into ${WATCH_TABLE} (name, is_old, is_gone, image) values (${literal(plan.set.name)}, ${values});`;
  const old = `${takeImages([["old", kept]])}\n${note(`true, tg_op = 'DELETE', "$old"`)}\nif tg_op = 'DELETE' then return old; end if;`;
  define("watch_old", "before update or delete", old, IMAGES);
  const added = `${takeImages([
    ["old", key],
    ["new", key],
  ])}\nif "$old" is distinct from "$new" then ${note('false, false, "$new"')} end if;`;
  define("watch_new", "after insert or update", added, IMAGES);
}

function logWrites(model: ServiceModel, plan: TablePlan, table: StoredTable, define: Define): string {
  const [key, kept] = [plan.key.map(({ name }) => name), loggedColumns(plan, table, (name) => name)];
  const insert = `insert into ${quote(logName(model))} (name, is_old, is_gone, image)`;
  const set = literal(plan.set.name);
  const body = `${takeImages([
    ["old", kept],
    ["new", key],
  ])}
${kept.length > key.length ? `${leaveOutUnchanged(kept)}\n` : ""}if tg_op <> 'INSERT' then ${insert} values (${set}, true, not coalesce("$old" @> "$new", false), "$old"); end if;
if tg_op <> 'DELETE' and not coalesce("$old" @> "$new", false) then ${insert} values (${set}, false, false, "$new"); end if;`;
  define("log", "after insert or update or delete", body, IMAGES);

  // An entry with no image says that the log cannot tell what has changed.
  return `${onThisTable("select count(*) from (select from", `limit ${MAX_TRUNCATED_ROWS + 1}) t`)} into "$count";
begin
  if "$count" > ${MAX_TRUNCATED_ROWS} or row_security_active(tg_relid) then raise program_limit_exceeded; end if;
  ${onThisTable(`${insert} select ${set}, true, true, ${imageOf("t", kept)} from`, "t")};
exception when program_limit_exceeded or undefined_column then
  ${insert} values (${set}, true, true, null);
end;`;
}
