import {
  badRequest,
  decodeValue,
  encodeValue,
  IfmatchError,
  isPlainObject,
  readMessage,
  timeInId,
  writeMessage,
} from "#protocol";
import { type Call, digestOf } from "../call/call.js";
import { checkBytes, checkEmbedded, checkJsonText, type RequestSize } from "../call/request-size.js";
import { pull } from "../feed/pull.js";
import type { SharedPulls } from "../feed/shared-pulls.js";
import { invoke } from "../invoke/invoke.js";
import { unavailable } from "../store/store.js";
import { parsePacked } from "../submit/1-parse/parse.js";
import { toReply } from "../submit/5-answer/server-answer.js";
import type { Change } from "../submit/changeset/change.js";
import { mayHaveBeenApplied, readSealedAt } from "../submit/receipts/expiry.js";
import { checkId, lookUp, type Outcome, submit, withdraw } from "../submit/submit.js";
import { withoutHiddenFields } from "./access.js";
import { documentsAfter, explained } from "./documents.js";
import { Failure, isTemporary } from "./failure.js";

// The procedures for the generated client. Each takes one string and gives one.

type Message = Record<string, unknown>;

/** A message that is within the limits, and is not parsed yet. */
export interface ClosedMessage {
  readonly size: RequestSize;
  open(): Message;
}

export function receiveMessage({ runtime: { limits } }: Call, given: unknown): ClosedMessage {
  // The generated client wraps its string as superjson would. A router with no transformer leaves it so.
  const input = isPlainObject(given) ? given.json : given;
  if (typeof input !== "string") throw badRequest("A packed message must be a string.");
  const bytes = Buffer.byteLength(input);
  checkBytes(bytes, limits);
  const values = checkJsonText(input, limits);
  return {
    size: { bytes, values },
    open() {
      const message = readMessage(input);
      checkEmbedded(message, values, limits);
      return message;
    },
  };
}

/** Stands for a changeset's edits. What a shape says of schemas is left out, since an updated client says more of them. */
function contentOf({ shapes, changes }: Message): string {
  const bare = (shape: unknown): unknown =>
    isPlainObject(shape) ? { ...shape, types: undefined, revisions: undefined } : shape;
  return digestOf(JSON.stringify([Array.isArray(shapes) ? shapes.map(bare) : shapes, changes]));
}

/** Applies or withdraws one changeset. `isFollower` if it is not the first of its request. */
export async function submitOne(call: Call, message: Message, isFollower: boolean = false): Promise<Outcome> {
  if (call.user !== undefined && message.user !== undefined && message.user !== call.user) {
    throw new IfmatchError(
      "WRONG_USER",
      "These edits were made by another user. They are kept until that user signs in again.",
    );
  }
  const id = checkId(message.id);
  const name = { id, sealedAt: readSealedAt(message.sealedAt) ?? timeInId(id) };
  const content = (): string => contentOf(message);
  const parse = (): Change[] => {
    const changes = parsePacked(call, message);
    return isFollower ? changes.map((change) => ({ ...change, isFollower })) : changes;
  };
  const refusal = (error: unknown): Failure =>
    new Failure(call, withoutHiddenFields(call.sight, error), {
      user: call.user,
      access: call.access,
      refused: true,
    });
  const settle = async (): Promise<Outcome> => {
    try {
      return message.withdraw ? await withdraw(call, name, undefined) : await submit(call, { ...name, content, parse });
    } catch (error) {
      if (isTemporary(error) || mayHaveBeenApplied(error)) throw error;
      const outcome = await withdraw(call, name, content);
      if (outcome.kind !== "spent") return outcome;
      throw refusal(isFollower ? error : await explained(call, message, error));
    }
  };
  return settle().catch((error: unknown) => {
    if (!mayHaveBeenApplied(error) || isFollower) throw error;
    // A client that knows no `sealedAt` would take a refusal as leave to send the same edits under a new id.
    if (message.sealedAt === undefined)
      throw unavailable("A newer version of this application has to finish this save. Reload or update it.", error);
    throw refusal(error);
  });
}

/** The reply to a request that has one changeset. */
export async function submitAlone(call: Call, message: Message): Promise<string> {
  return replyWithDocuments(call, message, await submitOne(call, message));
}

export async function replyWithDocuments(call: Call, message: Message, outcome: Outcome): Promise<string> {
  const reply = replyFor(call, outcome);
  const documents = await documentsAfter(call, message, outcome);
  return documents ? `${reply.slice(0, -1)},"documents":${JSON.stringify(documents)}}` : reply;
}

/** The answer to a changeset of this user's, if it has been applied. Unlike a withdrawal, this spends no id. */
export async function packedReceipt(call: Call, message: Message): Promise<string> {
  return replyFor(call, await lookUp(call, checkId(message.id)));
}

export function replyFor({ user }: Call, outcome: Outcome): string {
  switch (outcome.kind) {
    case "applied":
      // The receipt has made the answer's JSON already, and for a large changeset that is worth not doing twice.
      if (outcome.json) return `${writeMessage({ user }).slice(0, -1)},"answer":${outcome.json}}`;
      return writeMessage({ user, ...toReply(outcome.answer) });
    case "replayed":
      return writeMessage({ user, ...toReply(outcome) });
    case "spent":
      return writeMessage({ user });
  }
}

export async function packedPull(call: Call, message: Message, shared: SharedPulls | undefined): Promise<string> {
  return writeMessage({ user: call.user, ...(await pull(call, message, shared)) });
}

export async function packedInvoke(call: Call, message: Message): Promise<string> {
  return writeMessage({
    user: call.user,
    output: encodeValue(await invoke(call, message.name, decodeValue(message.input))),
  });
}
