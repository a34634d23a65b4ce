import type { Driver, Query } from "../../store/driver.js";
import { setupError } from "../../store/store.js";
import type { TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import { fold } from "./ddl.js";

/** A connection's temporary table or view takes the place of the table of that name, and has none of its triggers. */
export function* checkNotShadowed(query: Query, plans: Iterable<TablePlan>, { isRemote }: Driver): Task<void> {
  if (isRemote) return;
  const temporary = yield* query(
    "select name from sqlite_temp_master where type in ('table', 'view') and name not glob '_ifmatch*'",
  );
  if (temporary.length === 0) return;
  const names = new Set(temporary.map(([name]) => fold(name as string)));
  const hidden = [...plans].find(({ set }) => names.has(fold(set.entity.name)));
  if (!hidden) return;
  throw setupError(
    `A temporary table or view hides ${hidden.table} on this connection, so a save or a pull of ${hidden.set.name} could lose changes, and is refused. Drop temp.${hidden.table}, or give it another name.`,
  );
}
