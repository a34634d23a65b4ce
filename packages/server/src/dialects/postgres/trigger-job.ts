import type { ServiceModel } from "../../define/model.js";
import type { Catalog } from "../../store/catalog.js";
import type { TablePlan } from "../../store/table-plan.js";
import type { Steps } from "./naming.js";

export type Role = "version" | "floor" | "parent" | "parent_as_user" | "log" | "truncate" | "watch_old" | "watch_new";

/** What each job of a table's triggers is written with. */
export interface TriggerJob {
  readonly model: ServiceModel;
  readonly plan: TablePlan;
  readonly catalog: Catalog;
  readonly steps: Steps;
  /** Adds a function, which fires on `event`. */
  define(role: Role, event: string, body: string, variables?: string): void;
}
