import type { Access, WriteOperation } from "./description.js";
import { badRequest, type ErrorCode, type ErrorReason, IfmatchError, type Issue, type Limit } from "./errors.js";
import type { PackedRows } from "./packed-rows.js";
import type { ShapeRevisions } from "./revisions.js";
import { type Encoded, isPlainObject, type Row } from "./values.js";

/** The version of the packed messages, which the generated client exchanges as strings so that superjson skips them. */
export const WIRE_VERSION = 1;

/** The packed procedures' place in a service's router. */
export const PACKED = "$packed";

/** Begins the stack of every error that ifmatch gives to tRPC. `errorFormatter` keeps that stack from the client. */
export const FAILURE_HEADING = "TRPCError [ifmatch]";

/**
 * What the client did to the row, and then what someone else had done to it. So `"update-delete"` is an edit of a row
 * that has been deleted, and `"insert-insert"` a new row whose key is taken.
 */
export type ConflictKind = "update-update" | "update-delete" | "delete-update" | "delete-delete" | "insert-insert";
/**
 * How a conflict ends. `"StoreWins"` drops the client's change. `"ClientWins"` makes it all the same: an edit then
 * writes the client's whole row. `"Merge"` keeps each side's own edits.
 */
export type Resolution = "ClientWins" | "StoreWins" | "Merge";

/** `check` writes nothing: it fails the changeset if the row has changed. */
export type Operation = WriteOperation | "check";

/** A conflict as the server reports it. */
export interface ConflictReport<R = Row> {
  /** The position of the change in its changeset. */
  readonly change: number;
  /** The name of the row's set. */
  readonly set: string;
  /** The values of the key fields, which find the row. */
  readonly key: Row;
  /** What the client did to the row, and then what someone else had done to it. */
  readonly kind: ConflictKind;
  /** The row as it is stored, or null if it is gone. */
  readonly store: R | null;
  /** The originals that the stored row no longer has. */
  readonly fields: readonly string[];
  /** The resolutions that can succeed. */
  readonly options: readonly Resolution[];
}

/** A row that a soft delete hides, as it is stored. */
export interface DeletedRow {
  readonly set: string;
  readonly row: Row;
  /** It was deleted in its own right, and so needs a restore. Any other comes back with the row above it. */
  readonly needsRestore: boolean;
}

/** A conflict as a generated client is told of it. */
export interface PackedConflict extends ConflictReport {
  /** `store` is a row that the changeset would have restored, and that is still deleted. */
  readonly isStoreDeleted?: boolean;
  /**
   * Only if the caller is authorized to bring the row back: the row, the hidden rows above it, and those beside it that
   * the changeset deletes.
   */
  readonly restorable?: readonly DeletedRow[];
}

/** A composition's root with all that is below it, as one read found them. */
export interface StoredDocument {
  /** The root, which may be `gone`, and then its descendants. */
  readonly rows: PackedRows;
  /** The sets below the root of which `rows` has every one that the caller may see. Absent if they were too many. */
  readonly sets?: readonly string[];
}

/** A conflict that the server's `onConflict` settled. */
export interface ResolvedConflict {
  /** The position of the change in its changeset. */
  readonly change: number;
  /** The name of the row's set. */
  readonly set: string;
  /** The values of the key fields, which find the row. */
  readonly key: Row;
  /** What the client did to the row, and then what someone else had done to it. */
  readonly kind: ConflictKind;
  /** What the rule answered. `"ServerWins"` is reported as `"StoreWins"`. */
  readonly resolution: Resolution;
}

/** A row as stored; `row` is null when there is none that the user may see. */
export interface SavedRow {
  /** The name of the row's set. */
  readonly set: string;
  /** The values of the key fields, which find the row. */
  readonly key: Row;
  /** The row as stored. Null if there is none that the user may see, as after a delete. */
  readonly row: Row | null;
}

/** What the changes of one shape share. Each change is `[shape, ...key, ...values, ...original, actions?]`. */
export interface ChangeShape {
  readonly set: string;
  readonly op: Operation;
  readonly key: readonly string[];
  readonly values: readonly string[];
  readonly original: readonly string[];
  readonly ensureUnchanged?: boolean;
  /** An update that also brings its soft-deleted row back. To a server that cannot, it is an edit of a deleted row. */
  readonly restore?: boolean;
  /** For each of `values`, the `fieldType` that it was entered as. Null where that is not known. */
  readonly types?: readonly (string | null)[] | undefined;
  /** Only if some part of the changeset was made for another schema than its client's. `original` may then have all of its row. */
  readonly revisions?: ShapeRevisions | undefined;
}

/** The most changesets that can follow the first in one request. */
export const MAX_FOLLOWERS = 999;

export interface SubmitRequest {
  readonly id: string;
  /** The newest revision that any of its parts is of. Default 1. With it, the id travels as `revisedId`. */
  readonly revision?: number | undefined;
  /** A server that knows no revisions would apply the changes as its own. It fails, and spends nothing, if `id` is missing. */
  readonly revisedId?: string;
  /** Who made the edits. The server refuses them from anyone else. */
  readonly user?: string | undefined;
  /** When the changeset got its id, in milliseconds by its client's clock. With it, the receipt may be deleted. */
  readonly sealedAt?: number | undefined;
  /** Sent in place of the changes: answer from the receipt, or see to it that this id is never applied. */
  readonly withdraw?: boolean;
  /** The fields that this client was generated with, for sets that it checks by value. */
  readonly known?: Readonly<Record<string, readonly string[]>>;
  /** The client has each row as it expects it, and each parent. The answer may leave out what it can fill in from those. */
  readonly lean?: boolean;
  /**
   * Asks that a conflict bring its documents and what can be restored, and that a restore bring its documents. It names
   * the row at the top of each edited child's document, which the server cannot find if the child is gone.
   */
  readonly documents?: readonly (readonly [set: string, key: Encoded])[] | undefined;
  /**
   * The user has asked for `"Merge"`. For each change, an object with the originals of the fields that it sets. A server
   * that ignores this reports the conflict, and the client merges it.
   */
  readonly mergeFrom?: readonly Encoded[] | undefined;
  readonly shapes?: readonly ChangeShape[];
  readonly changes?: readonly (readonly Encoded[])[];
  /**
   * For fields whose schemas convert: the stored value that a new one was made from. What the two share was not entered,
   * and is not to be converted again. Without `value`, that is all of it.
   */
  readonly seen?: readonly (readonly [change: number, field: string, value?: Encoded])[] | undefined;
  /**
   * The changesets that go after this one, in order. They may use the `drafts` of earlier ones, and have `undefined` as
   * the originals of a row that an earlier one inserts. A server that knows no batches ignores them.
   */
  readonly followers?: readonly SubmitRequest[] | undefined;
  /** In a batch: the temporary keys by which later changesets know the rows that this one inserts. */
  readonly drafts?: readonly (readonly [change: number, field: string, key: Encoded])[] | undefined;
}

export interface Reply {
  /** The server's revision. Default 1. */
  readonly revision?: number | undefined;
  /** Stands for the service's identity of the caller, if it has one. */
  readonly user?: string | undefined;
  /** The caller's access, if the service has restricted fields. */
  readonly access?: Access | undefined;
}

/** A save's side effects: the other rows of the service's sets that its transaction wrote or removed. */
export interface Effects {
  /**
   * As stored at the transaction's end, without the rows that are in `saved`. One that left the user's scope is `gone`.
   * A composition's child comes with its parent, here or in `saved`.
   */
  readonly rows: PackedRows;
  /**
   * For each row, an object with its tokens just before the transaction, without `$parentVersion`. Null for a row that
   * is new to this user.
   */
  readonly before: readonly Encoded[];
  /** Sets whose side effects were too many to list. */
  readonly stale?: readonly string[];
}

/** The answer to a changeset, which is also the body of its receipt. */
export interface Answer {
  /** One row for each change, in order, and then the composition parents that the changeset moved. */
  readonly saved: PackedRows;
  /** For each of those parents, the timestamp that it had before. */
  readonly parentsFrom: readonly Encoded[];
  readonly resolved: readonly Pick<ResolvedConflict, "change" | "kind" | "resolution">[];
  /** `whenChanged` fields that server code set, by change. */
  readonly derived: readonly (readonly [change: number, fields: readonly string[]])[];
  /** In a receipt only. A change that wrote nothing has just its key in `saved`, and here a digest of the row that it had. */
  readonly unwritten?: readonly (readonly [change: number, digest: string])[] | undefined;
  readonly effects?: Effects;
  /**
   * The receipt was pruned: `saved` and `effects` have only keys and timestamps. A lean receipt says so too, since a reader
   * that knows no lean answers has no other way to fill a row in. `formOf` tells the two apart.
   */
  readonly pruned?: boolean;
}

export interface SubmitReply extends Reply {
  /** Absent when this id was refused before, and so can never be applied. */
  readonly answer?: Answer;
  /** When the answer comes from a receipt: the rows of `saved` as they are now. */
  readonly current?: PackedRows;
  /** The same for the rows of `effects`. */
  readonly currentEffects?: PackedRows;
  /** The documents whose rows the changeset has restored, or merged by `mergeFrom`, as they are now. */
  readonly documents?: readonly StoredDocument[];
  /** The replies for the request's `followers`, as far as the server got. None comes after one that has no answer. */
  readonly followers?: readonly SubmitReply[];
}

export interface LoadRequest {
  readonly set: string;
  readonly options: Encoded;
  readonly query?: string | undefined;
  readonly input?: Encoded;
}

export interface LoadReply extends Reply {
  readonly rows: PackedRows;
  readonly included: PackedRows;
  readonly next: string | null;
  readonly total?: number | undefined;
  /** The reply ended early, to stay within its size. Up to this many rows of the page follow from `next`. */
  readonly shortBy?: number | undefined;
  /** By association, a number for each of `rows`. */
  readonly counts?: Readonly<Record<string, readonly number[]>> | undefined;
}

export interface AggregateRequest {
  readonly set: string;
  readonly options: Encoded;
}

export interface AggregateReply extends Reply {
  /** An array of groups. */
  readonly groups: Encoded;
  readonly next: string | null;
}

export interface PullRequest {
  /** The client's. Default 1. */
  readonly revision?: number | undefined;
  readonly sets: readonly string[];
  /** For each of the sets that is filtered, its encoded `where`. */
  readonly filters?: Readonly<Record<string, Encoded>> | undefined;
  /** The filtered sets of which the client has rows that do not match. It is told when any of their rows goes. */
  readonly outside?: readonly string[] | undefined;
  /** By set, the lazy fields that its rows are to have. */
  readonly with?: Readonly<Record<string, readonly string[]>> | undefined;
  readonly cursor: string | null;
}

/** What a stream is to signal. With neither `sets` nor `watched`, it signals a write to any set. */
export interface StreamRequest extends Partial<Pick<PullRequest, "sets" | "filters" | "outside">> {
  /** The sets that live loads read, of which every row counts. */
  readonly watched?: readonly string[];
}

/** Which sets have had writes that the caller can see, for live loads. A composition goes by its root. */
export interface NewsReply extends Reply {
  /** Null if any may have. */
  readonly sets: readonly string[] | null;
  readonly cursor: string;
}

export interface PullReply extends Reply {
  /** A parent in a composition comes with all of its children: those that are not listed are gone. */
  readonly rows: PackedRows;
  /** So many of the first `rows` are of the `outside` sets, and are deleted or out of scope. Another may only have left its filter. */
  readonly absent?: number | undefined;
  readonly cursor: string;
  /** This batch begins a whole download, which replaces what the client has. */
  readonly reset: boolean;
  /** This batch begins a download of these sets alone, whose filters have changed. */
  readonly restarted?: readonly string[] | undefined;
  /** With this batch the client has a state that the database really had. */
  readonly done: boolean;
  /** With `reset`: how many rows the download will bring. */
  readonly total?: number | undefined;
}

/** Those of a host's limits that bound one changeset. */
export type SaveLimits = Readonly<
  Record<"maxChanges" | "maxRequestBytes" | "maxRequestValues" | "maxReplyBytes", number>
>;

/** What a host has, unless it is told otherwise. */
export const SAVE_LIMITS: SaveLimits = {
  maxChanges: 50_000,
  maxRequestBytes: 33_554_432,
  maxRequestValues: 2_500_000,
  maxReplyBytes: 33_554_432,
};

/** A failure of a packed call, under `error.data.ifmatch`. */
export interface PackedFailure extends Reply {
  readonly code: ErrorCode;
  readonly reason?: ErrorReason | undefined;
  readonly issues: readonly Issue[];
  readonly limit?: Limit | undefined;
  /** The JSON of the encoded `PackedConflict`s. */
  readonly conflicts?: string;
  /** How many more conflicts there are, whose rows did not fit this reply. */
  readonly unreported?: number | undefined;
  /** The JSON of the `StoredDocument`s that the conflicts are in. */
  readonly documents?: string;
  /** The changeset's id is spent: nothing ever will be applied under it, and nothing was, unless it has `expired`. */
  readonly refused?: boolean;
  /** The changeset is too old, at `now` by the server's clock. If its receipt `mayBeDeleted`, it may have been applied. */
  readonly expired?: { readonly now: number; readonly mayBeDeleted: boolean } | undefined;
  /** With `refused`: the host's limits that differ from `SAVE_LIMITS`, so that the changeset is not joined past them. */
  readonly limits?: Partial<SaveLimits> | undefined;
}

export function writeMessage(body: object): string {
  return JSON.stringify({ v: WIRE_VERSION, ...body });
}

export function readMessage(text: string): Record<string, unknown> {
  let message: unknown;
  try {
    message = JSON.parse(text);
  } catch {
    throw badRequest("The message is not valid JSON.");
  }
  if (!isPlainObject(message) || typeof message.v !== "number") throw badRequest("The message has no version.");
  if (message.v === WIRE_VERSION) return message;
  const problem = `The message has version ${message.v}, and this ifmatch reads version ${WIRE_VERSION}.`;
  throw new IfmatchError("UNSUPPORTED_VERSION", `${problem} Upgrade ifmatch on the older side.`);
}
