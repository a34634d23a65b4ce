import { IfmatchError } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { Refusal, Superseded } from "../../../dist/client/net/failures.js";
import { sendQueue } from "../../../dist/client/send/send.js";
import { file, newState, packed, update } from "./fixtures.js";

const ANSWER = {
  answer: { saved: packed("notes", { id: 1, version: 2 }), parentsFrom: [], resolved: [], derived: [] },
};
const NO_ANSWER = {};
const REFUSAL = new Refusal("No.", { code: "FORBIDDEN", issues: [] }, undefined);
const [NETWORK, PROXY, SIGNED_OUT] = ["NETWORK", "PAYLOAD_TOO_LARGE", "UNAUTHORIZED"].map(
  (code) => new IfmatchError(code, code),
);
const [SUPERSEDED, FOREIGN] = [new Superseded(), new TypeError("Not ours.")];

describe("sending a changeset", () => {
  it.each([
    ["an answer", [ANSWER], ["send"], undefined, undefined],
    ["no answer", [NO_ANSWER, REFUSAL], ["send", "send under a new id"], "parked", undefined],
    ["a refusal", [REFUSAL], ["send"], "parked", undefined],
    ["a failure that may pass", [NETWORK], ["send"], "sent", NETWORK],
    ["a failure that is not ours", [FOREIGN], ["send"], "sent", FOREIGN],
    ["a reply for a replaced user", [SUPERSEDED], ["send"], "sent", SUPERSEDED],
    ["no user", [SIGNED_OUT], ["send"], "queued", SIGNED_OUT],
    ["a proxy, then a receipt", [PROXY, ANSWER], ["send", "withdraw"], undefined, undefined],
    ["a proxy, then no receipt", [PROXY, NO_ANSWER], ["send", "withdraw"], "parked", undefined],
    ["a proxy, then a failure that may pass", [PROXY, NETWORK], ["send", "withdraw"], "sent", NETWORK],
    ["a proxy, then a replaced user", [PROXY, SUPERSEDED], ["send", "withdraw"], "sent", PROXY],
    ["a proxy, then a lasting failure", [PROXY, SIGNED_OUT], ["send", "withdraw"], "queued", PROXY],
  ])("that meets %s leaves it as far as is known", async (_, replies, expectedCalls, expectedState, thrown) => {
    const state = newState();
    file(state, "s", "queued", [update({ id: 1, version: 1 }, { a: "x" })]);
    const calls = [];
    async function call(_procedure, { id, withdraw }) {
      const reply = replies[calls.length];
      calls.push(withdraw ? "withdraw" : id === "s" ? "send" : "send under a new id");
      if (reply instanceof Error) throw reply;
      return reply;
    }
    const link = { state, call, persist: async () => {}, status: { set() {}, current: { isOnline: true } } };
    expect(await sendQueue(link).catch((error) => error)).toBe(thrown);
    expect([calls, state.ledger.changeset("s")?.state]).toEqual([expectedCalls, expectedState]);
  });
});
