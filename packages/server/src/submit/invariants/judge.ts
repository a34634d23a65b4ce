import {
  ensure,
  IfmatchError,
  type Issue,
  type Objection,
  objectionsIn,
  type Row,
  type RowId,
  withIssues,
} from "#protocol";
import type { SetModel } from "../../define/model.js";
import { type Task, wait } from "../../store/task.js";
import { type Change, issueOn } from "../changeset/change.js";
import { placeId } from "../changeset/place-id.js";
import { type ChildLink, childLinksOf } from "../compositions/seams.js";
import { isDeleted } from "../soft-delete/seams.js";
import type { Documents } from "./documents.js";
import { isUnknown } from "./foretell.js";
import type { Subject } from "./subjects.js";

/** The refusal of a changeset whose invariants have all run. */
export class BrokenInvariants extends IfmatchError {
  constructor(found: readonly Issue[]) {
    const { code, message, issues } = withIssues("UNPROCESSABLE_CONTENT", found);
    super(code, message, { issues });
  }
}

/** An invariant has asked a foretold row for a value that only the database will know. */
export class Unforeseeable extends Error {
  constructor(
    readonly set: SetModel,
    readonly field: string,
  ) {
    super(`${set.name}.${field} is not known before the write.`);
  }
}

/** What the invariants have taken from one foretold row. */
export interface Reliance {
  readonly set: SetModel;
  readonly fields: Set<string>;
  /** How many children it was shown with, for each of its compositions in turn. */
  readonly counts: readonly number[];
}

export interface Judging {
  readonly ctx: unknown;
  /** The sets that the caller may read. */
  readonly mayRead: (set: SetModel) => boolean;
  readonly isForetold: boolean;
}

const UNSEEN = "Breaks a rule of the row that it is part of.";

/** Runs invariants on some documents. */
export class Judge {
  /** By foretold row. */
  readonly reliances: Map<Row, Reliance> = new Map();
  readonly #childrenByParent = new Map<SetModel, Map<RowId, Row[]>>();
  /** The rule may swallow this, and its verdict is void all the same. */
  #unforeseeable: Unforeseeable | undefined;

  constructor(
    private readonly documents: Documents,
    private readonly judging: Judging,
  ) {}

  *issuesOf(subject: Subject): Task<Issue[]> {
    const { set } = subject;
    const stored = this.documents.get(subject);
    if (!stored || isDeleted(set, stored)) return [];
    const children = this.#childrenOf(set, stored);
    const event = { ctx: this.judging.ctx, row: this.#shown(set, stored, {}), children };
    let answer: unknown;
    try {
      answer = yield* wait(set.rules.invariant?.(event as never));
    } catch (error) {
      if (!this.#unforeseeable) throw error;
    }
    const unforeseeable = this.#unforeseeable;
    this.#unforeseeable = undefined;
    if (unforeseeable) throw unforeseeable;
    return objectionsIn(answer).map((objection) => this.#issueOf(subject, objection));
  }

  /** A row that no change names has its issues told on the first change below it, with its own set and field. */
  #issueOf({ set, own, changes }: Subject, { field, message }: Objection): Issue {
    if (own) return issueOn(own, field, message);
    const first = changes[0] as Change;
    if (!this.judging.mayRead(set)) return issueOn(first, null, UNSEEN);
    return issueOn({ index: first.index, set }, field, message);
  }

  /** By association. Each child has its own children beside its fields. */
  #childrenOf(set: SetModel, row: Row): Record<string, Row[]> {
    const children: Record<string, Row[]> = {};
    for (const link of childLinksOf(set)) {
      const rows = this.#byParent(set, link).get(placeId(set, row)) ?? [];
      children[link.name] = rows.map((child) => this.#shown(link.set, child, this.#childrenOf(link.set, child)));
    }
    if (this.judging.isForetold) {
      const counts = Object.values(children).map(({ length }) => length);
      ensure(this.reliances, row, () => ({ set, fields: new Set<string>(), counts }));
    }
    return children;
  }

  #byParent(parent: SetModel, { set, from }: ChildLink): Map<RowId, Row[]> {
    return ensure(this.#childrenByParent, set, () => {
      const groups = new Map<RowId, Row[]>();
      for (const row of this.documents.rowsOf(set).values())
        if (!isDeleted(set, row)) ensure(groups, placeId(parent, row, from), () => []).push(row);
      return groups;
    });
  }

  /** A foretold row notes which of its fields are asked for, and refuses to give one that is not known. */
  #shown(set: SetModel, row: Row, children: Record<string, Row[]>): Row {
    const reliance = this.reliances.get(row);
    const shown: Record<string, unknown> = {};
    for (const field of set.entity.fields.keys()) {
      if (!reliance) shown[field] = row[field];
      else Object.defineProperty(shown, field, { enumerable: true, get: () => this.#rely(reliance, row, field) });
    }
    return Object.freeze(Object.assign(shown, children));
  }

  #rely({ set, fields }: Reliance, row: Row, field: string): unknown {
    if (isUnknown(row[field])) {
      this.#unforeseeable ??= new Unforeseeable(set, field);
      throw this.#unforeseeable;
    }
    fields.add(field);
    return row[field];
  }
}
