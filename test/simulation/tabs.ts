/** Stands between one tab and all that is outside it. While the tab is frozen, nothing passes in either direction. */
export class Gate {
  isFrozen = false;
  #held = [];

  pass(deliver) {
    if (this.isFrozen) this.#held.push(deliver);
    else deliver();
  }

  opened() {
    return new Promise((resolve) => this.pass(resolve));
  }

  thaw() {
    this.isFrozen = false;
    for (const deliver of this.#held.splice(0)) deliver();
  }
}

/** Stands in for BroadcastChannel, whose messages come when the event loop likes. */
export function promptChannels() {
  const open = new Set();
  return class Channel {
    /** That of the tab which is being opened. */
    static gate;
    gate = Channel.gate;

    constructor(readonly name) {
      open.add(this);
    }

    postMessage(data) {
      for (const other of open) {
        if (other === this || other.name !== this.name) continue;
        this.gate.pass(() => other.gate.pass(() => queueMicrotask(() => other.onmessage?.({ data }))));
      }
    }

    close() {
      open.delete(this);
    }
  };
}
