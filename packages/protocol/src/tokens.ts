import { PARENT_VERSION, type SetDescription } from "./description.js";
import type { Row } from "./values.js";
import type { Operation } from "./wire.js";

// Which fields are tokens, and which of them a change is judged by. The client sends these originals, and the server
// demands and compares them.

/** A set's tokens, and the other fields whose originals travel. A key field is never among them. */
export interface TokenRoles {
  readonly timestamp: string | undefined;
  /** Tokens that every update and delete names. */
  readonly always: readonly string[];
  readonly whenChanged: readonly string[];
  /** `always`, and then `whenChanged`. */
  readonly tokens: readonly string[];
  /** The tokens that the row itself stores. A child's `$parentVersion` is its parent's. */
  readonly ownTokens: readonly string[];
  /** Originals that travel with every update and delete: `always`, and those that are only round-tripped. */
  readonly sent: readonly string[];
  /** Every field whose original can travel: `sent`, and `whenChanged`. */
  readonly originals: readonly string[];
}

export function tokenRoles({ fields, key }: SetDescription): TokenRoles {
  const names = Object.keys(fields);
  const data = names.filter((name) => !key.includes(name));
  const always = data.filter((name) => fields[name]?.timestamp || fields[name]?.concurrencyCheck === true);
  const whenChanged = data.filter((name) => fields[name]?.concurrencyCheck === "whenChanged");
  const sent = data.filter((name) => always.includes(name) || fields[name]?.roundtripOriginal);
  const tokens = [...always, ...whenChanged];
  return {
    timestamp: names.find((name) => fields[name]?.timestamp),
    always,
    whenChanged,
    tokens,
    ownTokens: tokens.filter((name) => name !== PARENT_VERSION),
    sent,
    originals: [...new Set([...sent, ...whenChanged])],
  };
}

/** As much of a change to a stored row as decides its tokens. */
export interface ChangeOutline {
  readonly op: Operation;
  readonly values: Row;
  readonly actions: readonly unknown[];
  /** The row was passed to `ensureUnchanged`. */
  readonly isGuarded?: boolean | undefined;
}

/** Only a plain update concerns no more than the fields that it sets. */
export function concernsWholeRow({ op, actions, isGuarded }: ChangeOutline): boolean {
  return op !== "update" || !!isGuarded || actions.length > 0;
}

/**
 * The tokens whose originals the stored row must have, or the change conflicts.
 *
 * | The change                               | `always` | `whenChanged`      |
 * | ---------------------------------------- | -------- | ------------------ |
 * | deletes or checks the row                | all      | all                |
 * | updates it, with an action or a guard    | all      | all                |
 * | is any other update                      | all      | those that it sets |
 */
export function comparedTokens(roles: TokenRoles, change: ChangeOutline): readonly string[] {
  if (roles.whenChanged.length === 0 || concernsWholeRow(change)) return roles.tokens;
  return [...roles.always, ...roles.whenChanged.filter((field) => field in change.values)];
}
