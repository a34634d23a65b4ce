import { isPromise } from "#protocol";
import { type ClientInternals, clientSets } from "../client-set.js";
import type { WriterId } from "../ledger/changeset.js";
import type { Link } from "../link/link.js";
import { misuse } from "../model/misuse.js";
import { checkOpenEdits } from "../queue/validate.js";
import { extend, observe, saverMembers } from "../saver-members.js";
import { toSettled } from "../send/submit.js";
import type { Settlement } from "../state/notice.js";
import type { ClientCore } from "../types.js";
import { cancel } from "./cancel.js";
import type { EditorWriter } from "./editor-writer.js";
import type { History } from "./history.js";
import type { EditorCore } from "./types.js";

type EditorMembers = EditorCore &
  Pick<ClientCore, "conflicts" | "status" | "submit" | "enqueue" | "flush" | "subscribe" | "onSettled">;

/** The same function, which first makes sure that the editor is open. */
function whileEditorOpen<Input extends unknown[], Result>(
  writer: EditorWriter,
  call: (...input: Input) => Result,
): (...input: Input) => Result {
  return (...input) => {
    writer.ensureOpen();
    return call(...input);
  };
}

/** An editor's members beside its sets. None of them uses `this`, so they can be passed around. */
export function editorMembers(link: Link, writer: EditorWriter): EditorMembers {
  const { state, history, id } = writer;
  const members = saverMembers(link, writer);
  const { submit, enqueue } = members;
  /** Each ends one listening, so that the client does not hold on to a closed editor. */
  const ends = new Set<() => void>();
  const untilClosed = (end: () => void): (() => void) => {
    ends.add(end);
    return () => {
      ends.delete(end);
      end();
    };
  };
  return extend(members, {
    get hasChanges() {
      return !!writer.open || state.ledger.queue.some(writer.owns);
    },
    get isDirty() {
      return !!writer.open;
    },
    get isClosed() {
      return writer.isClosed;
    },
    get canUndo() {
      return history.canUndo;
    },
    get canRedo() {
      return history.canRedo;
    },
    async submit(options) {
      writer.ensureOpen();
      return submit(options);
    },
    async enqueue() {
      writer.ensureOpen();
      return enqueue();
    },
    undo: whileEditorOpen(writer, () => reverse(writer, () => history.undo())),
    redo: whileEditorOpen(writer, () => reverse(writer, () => history.redo())),
    asOneStep(edits) {
      writer.ensureOpen();
      return asOneStep(history, edits);
    },
    validate: whileEditorOpen(writer, () => checkOpenEdits(writer)),
    rejectChanges: whileEditorOpen(writer, () =>
      state.batch(() => {
        history.clear();
        writer.reversals.cancels++;
        state.tell();
        return cancel(writer);
      }),
    ),
    subscribe: (listener) =>
      untilClosed(
        observe(state.observers, (only?: WriterId) => {
          if (only === undefined || only === id) listener();
        }),
      ),
    onSettled: (listener) =>
      untilClosed(
        observe(state.settlementObservers, (settlement: Settlement) => {
          if (settlement.writer === id) listener(toSettled(writer, settlement));
        }),
      ),
    close() {
      writer.close();
      for (const end of ends) end();
      ends.clear();
    },
  } satisfies Partial<EditorMembers>);
}

/** Counts it first, since the editor's forms hear of it while it runs. */
function reverse(writer: EditorWriter, work: () => boolean): boolean {
  writer.reversals.others++;
  return work();
}

function asOneStep<T>(history: History, edits: () => T): T {
  const result = history.record(edits, true);
  if (isPromise(result))
    throw misuse("asOneStep takes a synchronous function. Each edit after its first await is a step of its own.");
  return result;
}

/** The client's sets as the editor sees them. Each edit is a step of its history. */
export function editorSets(
  internals: ClientInternals,
  writer: EditorWriter,
  subscribe: EditorMembers["subscribe"],
): Record<string, object> {
  return clientSets(internals, writer, {
    subscribe,
    reversals: writer.reversals,
    reject: (set, target) => reverse(writer, () => cancel(writer, set, target)),
    edit: (work) => {
      writer.ensureOpen();
      return writer.history.record(work);
    },
  });
}
