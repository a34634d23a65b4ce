import type { Row } from "#protocol";
import type { Found } from "../../store/store.js";
import type { Change } from "./change.js";

/** A row that an attempt locks before it compares. */
export interface WantedRow {
  readonly key: Row;
  /** Undefined for a row that is locked for the sake of another. */
  readonly change: Change | undefined;
  /** What the store has under the key, once it has been asked. */
  found: Found;
}
