import assert from "node:assert/strict";
import { deviceOf } from "./editors.js";
import { marksIn } from "./marks.js";

/** Checks that a restore brings a soft-deleted row back as it was stored. */
export class Graves {
  /** Each has a device and an origin. One is used up whenever that device brings that row back. */
  #restores = [];
  /** The same, where a user has chosen to put a row of their own in the place of whatever is buried. */
  #replacements = new Set();

  revived(writer, origin) {
    this.#restores.push(deviceOf(writer) + origin);
  }

  replaced(writer, origin) {
    this.#replacements.add(deviceOf(writer) + origin);
  }

  /** The entry's row is a child of one that has just come back, and a user chose their own version of both, unseen. */
  isImposed(devices, { origin }, entries) {
    const root = entries.find((each) => each.buried !== null && each.now !== null && origin.startsWith(each.origin));
    const isChosen = (device) => [root.origin, origin].every((each) => this.#replacements.has(device + each));
    return !!root && root.origin !== origin && devices.some(isChosen);
  }

  /** Takes an audit entry. Gives the marks that have come `back` with a restored row, and those that it has `lost`. */
  wrote(devices, { origin, now, buried }) {
    if (buried === null || now === null) return { back: [], lost: [] };
    const names = devices.map((device) => device + origin);
    const at = this.#restores.findIndex((name) => names.includes(name));
    const isReplaced = names.some((name) => this.#replacements.has(name));
    assert(at >= 0 || isReplaced, `A deleted row came back unasked: ${origin}`);
    if (at >= 0 && !isReplaced) this.#restores.splice(at, 1);
    const marks = marksIn(buried);
    return { back: at >= 0 ? marks : [], lost: isReplaced ? [] : marks.filter((mark) => !now.includes(mark)) };
  }
}
