import type { ServiceModel } from "../../define/model.js";
import { literal } from "../../drizzle/fragments.js";
import { type Catalog, loggedPlans } from "../../store/catalog.js";
import { installedName } from "../../store/installation.js";
import type { Plans, TablePlan } from "../../store/table-plan.js";
import { watchedColumns } from "../../store/watch.js";
import { IMAGES, takeImages } from "./images.js";
import { logWrites } from "./log-trigger.js";
import { functionName, indented, WATCH_SETTING, WATCH_TABLE } from "./names.js";
import { NAMING_VARIABLES, Steps } from "./naming.js";
import { moveParent } from "./parent-trigger.js";
import type { Role, TriggerJob } from "./trigger-job.js";
import { keepVersion } from "./version-triggers.js";
import { postgresVersions } from "./versions.js";
import { type Firing, wholeStatementFirings } from "./whole-statements.js";

export interface PostgresTrigger {
  /** The function's name. A trigger's has `TRIGGER_MARK` before it, and its firing's suffix after it. */
  readonly name: string;
  readonly plan: TablePlan;
  readonly role: Role;
  readonly source: string;
  readonly firing: Firing;
  /** What takes the place of `firing` on a table with no parent and no heirs. Empty if nothing does. */
  readonly wholeStatements: readonly Firing[];
}

// None of these names its own table, which can so be renamed, and share them with its partitions and heirs.
export function postgresTriggers(model: ServiceModel, plans: Plans, catalog: Catalog): PostgresTrigger[] {
  const logged = new Set(loggedPlans(model, plans));
  return [...plans.values()].flatMap((plan) => {
    const triggers: PostgresTrigger[] = [];
    const define: TriggerJob["define"] = (role, event, body, variables) => {
      const name = functionName(model, plan, role);
      const source = `\n#variable_conflict use_variable\n${variables ? `declare ${variables}\n` : ""}begin\n  ${indented(body)}\n  return new;\nend\n`;
      const firing: Firing = { suffix: "", event, clauses: clausesOf(model, role) };
      const wholeStatements = role === "floor" || role === "log" ? wholeStatementFirings(name, event) : [];
      triggers.push({ name, plan, role, source, firing, wholeStatements });
    };
    const job: TriggerJob = { model, plan, catalog, steps: new Steps(model, plan), define };
    const versions = postgresVersions(plan, catalog.of(plan));
    // Each job gives what a TRUNCATE must do first, since that fires no row trigger.
    const onTruncate = [
      versions ? keepVersion(job, versions) : "",
      plan.parent ? moveParent(job) : "",
      logged.has(plan) ? logWrites(job) : "",
    ].filter(Boolean);
    if (onTruncate.length > 0)
      define("truncate", "before truncate", onTruncate.join("\n"), `${NAMING_VARIABLES} "$count" bigint;`);
    if (catalog.of(plan).kind === "table") watchWrites(job);
    return triggers;
  });
}

function clausesOf(model: ServiceModel, role: Role): string {
  if (role === "truncate") return "for each statement";
  if (!role.startsWith("watch")) return "for each row";
  return `for each row when (current_setting('${WATCH_SETTING}', true) = ${literal(installedName(model))})`;
}

/** Old rows are noted before the write. After it, a trigger's nested write could be noted first. */
function watchWrites({ plan, catalog, define }: TriggerJob): void {
  const [key, kept] = [plan.key.map(({ name }) => name), watchedColumns(plan, catalog.of(plan), (name) => name)];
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
