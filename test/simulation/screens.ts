import assert from "node:assert/strict";
import { discardKeptEditor, keptEditors, openEditor } from "ifmatch/client";
import { EditorUser } from "./editor-user.js";
import { changesetsOf, marksBegunIn, marksHeldBy, newestWriter } from "./queue.js";
import { User } from "./user.js";

const KEPT_NAMES = ["wizard", "draft"];
const MAX_OPEN = 3;

/** The user of a client that has editors beside it. An edit of theirs may take over what a closed editor has sealed. */
class ClientUser extends User {
  attempt(mark, edit) {
    const result = super.attempt(mark, edit);
    const isTaken = ({ writer }) => writer === "client";
    const changesets = changesetsOf(this.client);
    const taken = marksHeldBy(changesets.filter(isTaken));
    if (taken.length > 0) this.witness("tookOver", marksBegunIn(changesets, isTaken), taken);
    return result;
  }

  /** A row whose parent or whose insert is gone shows no origin, but the marks that go with it do. */
  rejectRow(set, key) {
    const held = () =>
      marksHeldBy(changesetsOf(this.client).flatMap(({ changes }) => changes.filter((each) => each.set === set)));
    const [before, isShown] = [held(), !!this.client[set].get(key)];
    super.rejectRow(set, key);
    const [mark] = before.filter((each) => !held().includes(each));
    if (mark && !isShown) this.witness("gaveUpRowOf", mark);
  }
}

/** All that edits in one tab: the client itself and, in some seeds, the editors that come and go beside it. */
export class Screens {
  /** The client's own. */
  user;
  /** An EditorUser for each editor that is open. */
  editors = [];
  #opened = 0;
  #last;

  /** `tab` has the `client`, a `name` for its marks, the `device`, and `witnessOf(writer)`. */
  constructor(
    private readonly tab,
    private readonly run,
  ) {
    const Kind = run.habits.hasEditors ? ClientUser : User;
    this.user = new Kind(tab.client, tab.name, run, tab.witnessOf(tab.device.name));
  }

  get users() {
    return [this.user, ...this.editors];
  }

  /** The history's name for an editor. A kept one is the same writer in every tab, and after a crash. */
  #nameOf(keep) {
    return `${this.tab.device.name}/${keep ?? `${this.tab.name}_${this.#opened}`}`;
  }

  #has(keep) {
    return this.editors.some(({ screen }) => screen.keep === keep);
  }

  open(keep) {
    const { client, name, witnessOf, device } = this.tab;
    this.#opened++;
    const isShared = keep && device.tabs.some(({ screens }) => screens.#has(keep));
    this.run.count(isShared ? "editors shared by tabs" : keep ? "kept editors" : "editors in memory");
    const screen = { editor: openEditor(client, { keep }), client, writer: newestWriter(client), keep };
    const user = new EditorUser(screen, `${name}_${this.#opened}`, this.run, witnessOf(this.#nameOf(keep)));
    user.witness("opened", !!keep);
    this.editors.push(user);
    return user;
  }

  /** Tells the history that an editor is about to end, by whatever means. */
  #leave(user) {
    if (!user.screen.keep) user.witness("dropped", user.openMarks());
    user.witness("closed");
    this.editors = this.editors.filter((each) => each !== user);
  }

  close(user) {
    this.#leave(user);
    user.client.close();
  }

  /** The tab is about to crash, or to be reloaded. */
  leaveAll() {
    for (const user of this.editors) this.#leave(user);
  }

  /** Opens the kept editors that have open edits, as an application does that offers to go on with them. */
  openKept() {
    for (const { name, isOpen } of keptEditors(this.tab.client)) if (!isOpen) this.open(name);
  }

  #discard(keep) {
    const { client, witnessOf } = this.tab;
    const isMeant = ({ writer, state }) => writer === `kept:${keep}` && state === "open";
    const before = changesetsOf(client);
    witnessOf(this.#nameOf(keep))("dropped", marksBegunIn(before, isMeant));
    discardKeptEditor(client, keep);
    const toStay = before.filter((each) => !isMeant(each));
    assert.deepEqual(changesetsOf(client), toStay, "Discarding a kept editor changed something else");
  }

  /** Whose turn it is. People stay on one screen for a while. */
  #choose(note) {
    const { random } = this.run;
    const { length } = this.editors;
    const event = random.weighted({
      ...{ stay: this.users.includes(this.#last) ? 45 : 0, editor: length > 0 ? 35 : 0, client: 12 },
      ...{ open: length < MAX_OPEN ? 40 / 2 ** length : 0, close: 2 * length, discard: 1 },
    });
    if (event === "stay") return this.#last;
    if (event === "client") return this.user;
    if (event === "close") this.close(random.pick(this.editors));
    if (event === "discard") {
      const keep = random.pick(KEPT_NAMES);
      note(`discards ${keep}`);
      this.#discard(keep);
    }
    if (event !== "open") return random.pick(this.editors) ?? this.user;
    const keep = random.chance(50) ? random.pick(KEPT_NAMES) : undefined;
    return this.open(keep && !this.#has(keep) ? keep : undefined);
  }

  /** One random act. What it starts may end much later. */
  act(note) {
    if (!this.run.habits.hasEditors) return this.user.act(note);
    const user = this.#choose(note);
    this.#last = user;
    if (user !== this.user) this.run.count("editor acts");
    return user.act((act) => note(`${act} in ${user.name} ${user.screen?.keep ?? ""}`));
  }
}
