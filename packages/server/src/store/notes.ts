import { FIRST_REVISION } from "#protocol";
import type { ServiceModel } from "../define/model.js";
import { awaitsUpgrade, type Installed, installedName, type Meta, putMetaText, shortHash } from "./installation.js";
import type { ColumnPlan, Plans, TablePlan } from "./table-plan.js";

// Several releases of a service share its triggers, during a rolling deploy and after a rollback. A host cannot tell
// whether it is the older one. So each set has a *note* in `_ifmatch_meta`, of what its triggers were installed for.

/** The columns that a set's triggers work by. A job that no release has needed is absent. */
interface Jobs {
  readonly key: readonly string[];
  readonly version?: readonly string[];
  /** A composition's foreign key. */
  readonly by?: readonly string[];
}

export interface Note<Shape = unknown> extends Jobs {
  readonly table: string;
  /** The highest revision that has hosted the set. */
  readonly revision: number;
  /** The table as a host last saw it, in the dialect's own terms. */
  readonly shape: Shape;
}

const notePrefix = (model: Installed): string => `set:${installedName(model)}:`;

export function noteOf<Shape>(meta: Meta, model: Installed, { set }: TablePlan): Note<Shape> | undefined {
  const text = meta.get(notePrefix(model) + set.name);
  return text === undefined ? undefined : JSON.parse(text);
}

export const revisionOf = ({ description }: ServiceModel): number => description.revision ?? FIRST_REVISION;

function jobsOf({ key, timestamp, parent }: TablePlan): Jobs {
  const names = (columns: readonly ColumnPlan[]): string[] => columns.map(({ name }) => name);
  return {
    key: names(key),
    ...(timestamp && { version: [timestamp.name] }),
    ...(parent && { by: names(parent.by) }),
  };
}

/** The statement that brings a set's note up to date, if it is not. What only another release needs stays in it. */
export function renewNote(meta: Meta, model: Installed, plan: TablePlan, shape: unknown): string[] {
  const earlier = noteOf(meta, model, plan);
  const revision = Math.max(revisionOf(model), earlier?.revision ?? FIRST_REVISION);
  const note: Note = { ...earlier, table: plan.table, ...jobsOf(plan), revision, shape };
  const [name, text] = [notePrefix(model) + plan.set.name, JSON.stringify(note)];
  return meta.get(name) === text ? [] : [putMetaText(name, text)];
}

/** This host brings a new revision, which upgrades or refuses older edits. They then need not conflict with a migration. */
export const isRevised = (model: ServiceModel, note: Note | undefined): boolean =>
  revisionOf(model) > (note?.revision ?? FIRST_REVISION);

/** Whether clients have relied on a job of this set's triggers. An earlier ifmatch kept no notes, so any may have. */
export function hasHadJob(meta: Meta, model: Installed, plan: TablePlan, job: keyof Jobs): boolean {
  const note = noteOf(meta, model, plan);
  if (note) return note[job] !== undefined;
  const hasNotes = [...meta.keys()].some((name) => name.startsWith(notePrefix(model)));
  return !hasNotes && !awaitsUpgrade(meta, model);
}

/** A table and the tables above it in its composition, from the top. */
export const withAncestors = (plan: TablePlan): TablePlan[] =>
  plan.parent ? [...withAncestors(plan.parent.plan), plan] : [plan];

export interface Surroundings {
  /** An installation has this set's triggers on another table than the plan's. */
  isElsewhere(model: Installed, plan: TablePlan): boolean;
  columnsOf(plan: TablePlan): readonly { readonly name: string }[];
}

/**
 * Which installation a host uses. It is the service's own, unless one of its sets is there on another table or by other
 * columns which still exist. That may be another tenant's schema or another release, so the host gets one of its own.
 */
export function chooseInstallation(meta: Meta, model: ServiceModel, plans: Plans, around: Surroundings): Installed {
  const isTaken = (candidate: Installed, plan: TablePlan): boolean => {
    const note = noteOf(meta, candidate, plan);
    if (!note) return false;
    if (note.table !== plan.table) return around.isElsewhere(candidate, plan);
    const exists = (name: string): boolean => around.columnsOf(plan).some((column) => column.name === name);
    return Object.entries(jobsOf(plan)).some(([job, ours]) => {
      const theirs = note[job as keyof Jobs];
      return !!theirs && String(theirs) !== String(ours) && theirs.every(exists);
    });
  };
  const namedAfter = (plan: TablePlan): Installed => ({
    ...model,
    installedAs: `${model.name}@${shortHash(JSON.stringify([plan.table, jobsOf(plan)]))}`,
  });
  const all = [...plans.values()];
  const hasOthers = [...meta.keys()].some((name) => name.startsWith(`installed:${model.name}@`));
  const others = hasOthers ? all.map(namedAfter).filter((each) => meta.has(`installed:${each.installedAs}`)) : [];
  const candidates = [...others, model];
  const fitting = candidates.find((candidate) => !all.some((plan) => isTaken(candidate, plan)));
  return fitting ?? namedAfter(all.find((plan) => isTaken(candidates[0] as Installed, plan)) as TablePlan);
}
