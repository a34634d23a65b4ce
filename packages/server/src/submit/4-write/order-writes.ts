import { ensure, type Row } from "#protocol";
import type { Reaches } from "../../store/watch.js";
import type { PlannedWrite, PlannedWrites } from "../changeset/planned-write.js";
import { type Dependency, dependenciesAmong } from "./dependencies.js";

/**
 * The writes that wait for nothing stand in these lanes. A lane is written only when those before it are empty.
 *
 * | Lane                | Why it comes here                                                   |
 * | ------------------- | ------------------------------------------------------------------- |
 * | `updates`           | A row moves to its new parent before the old one's delete cascades. |
 * | `insertsForUpdates` | An update needs these new rows, and must still precede the deletes. |
 * | `deletes`           | They free unique values.                                            |
 * | `otherInserts`      | They may need the values that updates and deletes have freed.       |
 */
const LANES = ["updates", "insertsForUpdates", "deletes", "otherInserts"] as const;
type Lane = (typeof LANES)[number];

/** Decides which writes may be made next: those whose dependencies are met, lane by lane. */
export class WriteOrder {
  /** A key that other rows may refer to is deleted and inserted again. */
  readonly replacesKey: boolean;
  /** Each write that is waiting, with the dependencies that are not met yet. */
  readonly #waitsFor = new Map<PlannedWrite, Set<Dependency>>();
  readonly #holdsUp = new Map<PlannedWrite, Dependency[]>();
  readonly #insertsForUpdates: ReadonlySet<PlannedWrite>;
  readonly #ready: Record<Lane, PlannedWrite[]> = { updates: [], insertsForUpdates: [], deletes: [], otherInserts: [] };

  constructor(writes: PlannedWrites, reaches: Reaches) {
    const dependencies = dependenciesAmong(writes, reaches);
    for (const dependency of dependencies) {
      ensure(this.#waitsFor, dependency.next, () => new Set()).add(dependency);
      ensure(this.#holdsUp, dependency.first, () => []).push(dependency);
    }
    this.replacesKey = dependencies.some(({ cause }) => cause === "replaces-key");
    this.#insertsForUpdates = this.#findInsertsForUpdates();
    for (const write of writes.all) if (!this.#waitsFor.has(write)) this.offer(write);
  }

  /** The inserts that an update waits for, directly or through other inserts. */
  #findInsertsForUpdates(): Set<PlannedWrite> {
    const reached = new Set(this.waiting.filter(({ op }) => op === "update"));
    // A Set's iterator also visits what is added on the way.
    for (const write of reached)
      for (const { first } of this.#waitsFor.get(write) ?? []) if (first.op === "insert") reached.add(first);
    return new Set([...reached].filter(({ op }) => op === "insert"));
  }

  #laneOf(write: PlannedWrite): Lane {
    if (write.op === "update") return "updates";
    if (write.op === "delete") return "deletes";
    return this.#insertsForUpdates.has(write) ? "insertsForUpdates" : "otherInserts";
  }

  /** Puts a write in its lane, for the first time or to be tried again. */
  offer(write: PlannedWrite): void {
    this.#ready[this.#laneOf(write)].push(write);
  }

  /** Empties the first lane that has writes. They all have one operation. Empty if no write is ready. */
  take(): PlannedWrite[] {
    const lane = LANES.find((each) => this.#ready[each].length > 0);
    return lane ? this.#ready[lane].splice(0) : [];
  }

  /** The write is made, so those that waited only for it become ready. */
  done(write: PlannedWrite): void {
    for (const dependency of this.#holdsUp.get(write) ?? []) this.#release(dependency);
  }

  #release(dependency: Dependency): void {
    const unmet = this.#waitsFor.get(dependency.next);
    if (!unmet?.delete(dependency) || unmet.size > 0) return;
    this.#waitsFor.delete(dependency.next);
    this.offer(dependency.next);
  }

  get waiting(): PlannedWrite[] {
    return [...this.#waitsFor.keys()];
  }

  /**
   * New rows that refer to each other wait in a circle. Each waiting insert whose unmet references each have a
   * nullable field is let in with nulls there. Gives the values that were taken out, to be set when all of the rows exist.
   */
  postponeNullable(): Map<PlannedWrite, Row> {
    const postponed = new Map<PlannedWrite, Row>();
    for (const [write, unmet] of this.#waitsFor) {
      const dependencies = [...unmet];
      const isNullable = (field: string): boolean => !!write.set.entity.fields.get(field)?.description.nullable;
      if (write.op !== "insert" || !dependencies.every(({ fields }) => fields.some(isNullable))) continue;
      const later = dependencies.flatMap(({ fields }) => fields.filter(isNullable));
      postponed.set(write, Object.fromEntries(later.map((field) => [field, write.values[field]])));
      write.values = { ...write.values, ...Object.fromEntries(later.map((field) => [field, null])) };
      for (const dependency of dependencies) this.#release(dependency);
    }
    return postponed;
  }

  /** The dependencies that writes are still waiting for. */
  get unmet(): Dependency[] {
    return [...this.#waitsFor.values()].flatMap((unmet) => [...unmet]);
  }

  /** Drops dependencies that no longer apply. False if that frees no write. */
  drop(dependencies: readonly Dependency[]): boolean {
    const waitingBefore = this.#waitsFor.size;
    for (const dependency of dependencies) this.#release(dependency);
    return this.#waitsFor.size < waitingBefore;
  }
}
