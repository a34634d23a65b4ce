import type { Address, Recorder } from "../model/records.js";
import { Unconfirmed } from "./unconfirmed.js";

/** How far this client has pulled. It is stored as it is, so its shape is part of the storage format. */
export interface Cursor {
  /** What the server is given to go on from. */
  readonly cursor: string;
  /** How many pages are held. */
  readonly pages: number;
  readonly received: number;
  readonly total: number | null;
  /** Some pull has been completed, so a new download means that what the client has can no longer be trusted. */
  readonly isEstablished: boolean;
  /** How many whole downloads have been shown. A tab that keeps no notes of unconfirmed rows leaves it out. */
  readonly downloads?: number | undefined;
}

/** The cursor, and the pages that are held back until they add up to a true state. */
export class Feed {
  /** How often a download in this tab has replaced all that an earlier one brought. */
  freshDownloads: number = 0;
  readonly unconfirmed: Unconfirmed;
  /** This tab has asked for a pull, so a cursor may be on its way. */
  hasAsked: boolean = false;
  #cursor: Cursor | undefined;
  /** Each held page as the text that it came in, numbered from 0. */
  readonly #pages = new Map<number, string>();

  constructor(private readonly record: Recorder | undefined) {
    this.unconfirmed = new Unconfirmed(record);
  }

  get cursor(): Cursor | undefined {
    return this.#cursor;
  }

  get hasBegun(): boolean {
    return !!this.#cursor || this.#pages.size > 0;
  }

  page(at: number): string | undefined {
    return this.#pages.get(at);
  }

  putCursor(cursor: Cursor | undefined): void {
    this.record?.(["cursor"], this.#cursor, cursor);
    this.#cursor = cursor;
  }

  putPage(at: number, text: string | undefined): void {
    this.record?.(["page", at], this.#pages.get(at), text);
    if (text === undefined) this.#pages.delete(at);
    else this.#pages.set(at, text);
  }

  clear(): void {
    for (const at of [...this.#pages.keys()]) this.putPage(at, undefined);
    if (this.#cursor) this.putCursor(undefined);
    this.unconfirmed.forgetUpTo(this.unconfirmed.count);
  }

  *records(): Generator<[Address, unknown]> {
    if (this.#cursor) yield [["cursor"], this.#cursor];
    for (const [at, text] of this.#pages) yield [["page", at], text];
    yield* this.unconfirmed.records();
  }
}
