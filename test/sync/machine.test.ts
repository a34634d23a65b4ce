import { describe, expect, it } from "vitest";
import { initialMachine, isLeading, transition } from "../../dist/client/sync/machine.js";

const page = (presence) => ({ kind: "page", presence });
const ended = (more) => ({ kind: "ended", wasOrderly: true, hasLasted: true, retryAfter: 0, ...more });
const EVENTS = {
  ...Object.fromEntries(
    "start stop granted lost offered due queued answered wake emptied done rested"
      .split(" ")
      .map((kind) => [kind, { kind }]),
  ),
  show: page("visible"),
  hide: page("hidden"),
  freeze: page("frozen"),
  fail: { kind: "failed", isPassing: true, retryAfter: 0 },
  postpone: { kind: "failed", isPassing: true, retryAfter: 30_000 },
  refuse: { kind: "failed", isPassing: false, retryAfter: 0 },
  beat: { kind: "heard", hasNews: false },
  news: { kind: "heard", hasNews: true },
  end: ended(),
  endAtOnce: ended({ hasLasted: false }),
  break: ended({ wasOrderly: false }),
};

const run = (names, presence = "visible", wantsStream = true) =>
  names.split(" ").reduce((machine, name) => transition(machine, EVENTS[name]), initialMachine(presence, wantsStream));
const nameOf = ({ phase }) => phase.task ?? (phase.steal ? "stealing" : phase.is);

const WORKING = "start granted";
const IDLE = `${WORKING} done`;
const LIVE = `${IDLE} beat`;

describe("the sync machine", () => {
  it.each([
    ["granted", "stopped", "closed"],
    ["start", "stealing", "closed"],
    ["hide start", "following", "closed"],
    ["freeze start", "frozen", "closed"],
    [WORKING, "pull", "connecting"],
    [`${WORKING} queued`, "pull", "connecting"],
    [`${WORKING} news done`, "pull", "live"],
    [`${WORKING} news done done`, "idle", "live"],
    [IDLE, "idle", "connecting"],
    [`${IDLE} due`, "poll", "connecting"],
    [`${IDLE} queued`, "send", "connecting"],
    [`${IDLE} wake`, "pull", "connecting"],
    [`${IDLE} answered`, "idle", "connecting"],
    [`${IDLE} news`, "pull", "live"],
    [`${LIVE} stop`, "stopped", "closed"],

    [`${LIVE} fail`, "retrying", "live"],
    [`${LIVE} fail news`, "retrying", "live"],
    [`${LIVE} fail queued`, "retrying", "live"],
    [`${LIVE} fail due`, "pull", "live"],
    [`${LIVE} fail answered`, "pull", "live"],
    [`${WORKING} fail beat`, "pull", "live"],
    [`${LIVE} postpone`, "retrying", "closed"],
    [`${LIVE} postpone wake answered show`, "retrying", "closed"],
    [`${LIVE} postpone due`, "pull", "connecting"],
    [`${LIVE} refuse`, "halted", "closed"],
    [`${LIVE} refuse queued`, "halted", "closed"],
    [`${LIVE} refuse due`, "following", "closed"],
    [`${LIVE} refuse answered`, "following", "closed"],
    [`${LIVE} refuse hide show`, "following", "closed"],

    [`${LIVE} hide`, "idle", "closed"],
    [`${LIVE} hide show`, "idle", "connecting"],
    [`${LIVE} freeze`, "frozen", "closed"],
    [`${LIVE} freeze hide`, "following", "closed"],
    [`${LIVE} freeze show`, "stealing", "closed"],
    [`${LIVE} lost`, "following", "closed"],
    [`${LIVE} lost offered`, "stealing", "closed"],
    [`${LIVE} lost hide offered`, "following", "closed"],
    [`${LIVE} lost hide show`, "stealing", "closed"],

    [`${LIVE} end`, "idle", "renewing"],
    [`${LIVE} end beat`, "idle", "live"],
    [`${LIVE} emptied`, "pull", "renewing"],
    [`${LIVE} end end`, "pull", "resting"],
    [`${LIVE} endAtOnce`, "pull", "resting"],
    [`${LIVE} break`, "pull", "resting"],
    [`${IDLE} break`, "idle", "resting"],
    [`${IDLE} break rested`, "idle", "connecting"],
    [`${IDLE} break wake`, "pull", "connecting"],
  ])("goes through %s to %s, with its stream %s", (events, phase, stream) => {
    const machine = run(events);
    expect([nameOf(machine), machine.stream.is]).toEqual([phase, stream]);
  });

  it("steals the lead only for a page, and opens a stream only if one is wanted", () => {
    expect([nameOf(run("start", "pageless")), run(WORKING, "visible", false).stream.is]).toEqual([
      "following",
      "closed",
    ]);
  });

  it("counts failures until a task succeeds", () => {
    const failing = `${WORKING} fail answered refuse due granted`;
    expect([run(failing).failures, run(`${failing} done`).failures]).toEqual([2, 0]);
  });

  it("gets from every state to a live stream and no work, by what that state waits for", () => {
    const keyOf = (machine) => JSON.stringify(machine, (name, value) => (name === "failures" ? 0 : value));
    const reached = new Map([["first", initialMachine("visible", true)]]);
    for (const machine of reached.values())
      for (const event of Object.values(EVENTS)) {
        const next = transition(machine, event);
        if (!reached.has(keyOf(next))) reached.set(keyOf(next), next);
      }
    const awaited = { stopped: "start", following: "granted", working: "done", retrying: "due", halted: "due" };
    const streamAwaits = { connecting: "beat", renewing: "beat", resting: "rested" };
    for (let machine of reached.values()) {
      expect(machine.stream.is === "closed" || (isLeading(machine.phase) && machine.presence === "visible")).toBe(true);
      if (machine.presence !== "visible") machine = transition(machine, EVENTS.show);
      for (let steps = 0; steps < 8; steps++) {
        const name = awaited[machine.phase.is] ?? streamAwaits[machine.stream.is];
        if (name) machine = transition(machine, EVENTS[name]);
      }
      expect([machine.phase.is, machine.stream.is]).toEqual(["idle", "live"]);
    }
    expect(new Set([...reached.values()].map(({ phase }) => phase.is)).size).toBe(7);
  });
});
