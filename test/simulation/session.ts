import { tolerate } from "./user.js";

/**
 * Who is signed in on a device. The owner's session may end, and a guest may sign in, who only reads. A client learns
 * of a new user from a reply, so an owner who is back edits nothing until a sync has shown the guest to be gone.
 */
export class Session {
  /** Whom the server takes a request to be from. Undefined once the session has ended. */
  user;
  /** Every tab is known to be working for the owner. */
  mayEdit = true;
  /** A client that has never synced gives its edits to whoever is first, so a guest must not be. */
  admitsGuests = false;
  #guests = 0;
  #guestRequests = 0;

  constructor(readonly owner) {
    this.user = owner;
  }

  /** Ends the owner's session, or brings the owner back. Gives a word for the trace. */
  change(random) {
    if (this.user !== this.owner) {
      this.user = this.owner;
      return "returns";
    }
    if (!this.admitsGuests || random.chance(60)) {
      this.user = undefined;
      return "ends";
    }
    this.user = { id: `guest of ${this.owner.id}`, team: random.pick([1, 2]), isGuest: true };
    this.#guests++;
    this.mayEdit = false;
    return "is a guest's";
  }

  /** The disk may still name a guest, and the old tabs' replies no longer count. */
  crashed() {
    if (this.#guests === 0) return;
    this.#guests++;
    this.mayEdit = false;
  }

  /** Makes a request as the present user. */
  async request(send) {
    const { user } = this;
    if (user?.isGuest) this.#guestRequests++;
    try {
      return await send(user);
    } finally {
      if (user?.isGuest) this.#guestRequests--;
    }
  }

  /** Syncs. If the owner was signed in throughout, and no reply to a guest is still to come, editing may go on. */
  async greet(client) {
    const guests = this.user === this.owner && this.#guestRequests === 0 ? this.#guests : undefined;
    await client.sync().then(() => {
      this.mayEdit ||= guests === this.#guests;
    }, tolerate);
  }
}
