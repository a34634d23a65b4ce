import { PARENTS, SETS, TEXTS } from "./marks.js";
import { TALLIES } from "./tallies.js";

function trigger(d, name, event, table, statement) {
  const head = `create trigger ${name} after ${event} on ${table} for each row`;
  if (d.name === "sqlite") return `${head} begin ${statement}; end;`;
  return `create function ${name}() returns trigger language plpgsql as $$ begin ${statement}; return null; end $$;
    ${head} execute function ${name}();`;
}

/** The application's own: a folder counts its docs. */
function counting(d) {
  const count = (row, sign) => `update folders set size = size ${sign} 1 where id = ${row}.folder_id`;
  return [
    trigger(d, "count_insert", "insert", "docs", count("new", "+")),
    trigger(d, "count_delete", "delete", "docs", count("old", "-")),
    trigger(d, "count_move", "update of folder_id", "docs", `${count("old", "-")}; ${count("new", "+")}`),
  ];
}

/** The database's own account of every write: the truth that clients' beliefs are checked against. A flagged row is none. */
function auditing(d, set, event) {
  const { set: above, column, cascades } = PARENTS[set] ?? {};
  const textOf = (row) => TEXTS[set].map((field) => `${row}.${field}`).join(" || ");
  const side = (row, exists) =>
    exists
      ? [textOf(row), `${row}.state`, cascades ? `'${above} ' || ${row}.${column}` : "null"].map(
          (value) => `case when not ${row}.gone then ${value} end`,
        )
      : ["null", "null", "null"];
  const row = event === "delete" ? "old" : "new";
  const place = `'${set} ' || ${row}.${set === "tags" ? "origin" : "id"}`;
  // A flagged row that is added again keeps what only the server writes. Those marks are not applied anew.
  const kept = set === "notes" && event === "update" ? "case when old.gone then old.stamps end" : "null";
  const buried = event === "update" ? `case when old.gone then ${textOf("old")} end` : "null";
  const sides = [...side("old", event !== "insert"), ...side("new", event !== "delete")];
  const values = [`${row}.origin`, place, ...sides, kept, buried];
  const columns = "origin, place, was, was_state, was_in, now, now_state, now_in, kept, buried";
  return trigger(d, `audit_${set}_${event}`, event, set, `insert into audit (${columns}) values (${values})`);
}

function auditingTally(d, set) {
  const values = `new.origin, '${set}', cast(old.labels as text), cast(new.labels as text)`;
  return trigger(d, `audit_${set}`, "update", set, `insert into audit (origin, place, was, now) values (${values})`);
}

export function triggers(d) {
  const audits = SETS.flatMap((set) => ["insert", "update", "delete"].map((event) => auditing(d, set, event)));
  return [...counting(d), ...audits, ...TALLIES.map((set) => auditingTally(d, set))].join("\n");
}
