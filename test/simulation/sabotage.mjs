// A module hook that takes one safeguard out of the built package as it loads, to show that the simulation notices.

const SAFEGUARDS = {
  tokens: ["server/submit/2-admit/tokens.js", /(function staleFields\(.*\{)/, "$1 return [];"],
  receipts: ["server/store/receipts.js", /(\*add\(.*\{)/, "$1 return;"],
  sums: ["protocol/merge/sum.js", /(function mergeSum\(.*\{)/, "$1 return mine;"],
  order: ["client/queue/footprint.js", /(dependsOn\(earlier\) \{)/, "$1 return this.buildsOn(earlier);"],
  seals: [
    "client/queue/seal.js",
    /join\(state, joined, open\)/,
    'join(state, [...joined, ...state.ledger.changesets.filter((each) => each.state === "open" && each !== open)], open)',
  ],
  cancel: ["client/editors/cancel.js", /isIn\(slot, "open", "parked"\)/, 'isIn(slot, "open", "parked", "queued")'],
  writers: ["client/bases/saved-write.js", /(function movesOver\(.*\{)/, "$1 return true;"],
  links: ["server/submit/links/settle.js", /(function\* settleLinks\(.*\{)/, "$1 return;"],
  unlinks: ["client/links/link-and-unlink.js", /(function isKnownToBeAbsent\(.*\{)/, "$1 return true;"],
  access: ["server/call/sight.js", /(\n\s*hides\(set, field\) \{)/, "$1 return false;"],
  laziness: ["client/fields/held-rows.js", /hasOtherTimestamp\(set, row, cached\)/, "false"],
  origins: ["client/ledger/origins.js", /(function originOf\(.*\{)/, "$1 return undefined;"],
  revisions: ["server/submit/revisions/seams.js", /(function isCurrent\(.*\{)/, "$1 return true;"],
  restores: ["client/cache/unconfirmed.js", /(\n\s*note\(.*\{)/, "$1 return;"],
  invariants: ["server/submit/invariants/check.js", /(function\* beginInvariants\(.*\{)/, "$1 return;"],
};

let safeguard;

export function initialize(name) {
  safeguard = SAFEGUARDS[name];
  if (!safeguard) throw new Error(`--without takes ${Object.keys(SAFEGUARDS).join(", ")}.`);
}

export async function load(url, context, next) {
  const loaded = await next(url, context);
  const [file, pattern, replacement] = safeguard;
  if (!url.endsWith(`/dist/${file}`)) return loaded;
  const source = String(loaded.source);
  if (!pattern.test(source)) throw new Error(`${file} no longer has the code that this hook removes.`);
  return { ...loaded, source: source.replace(pattern, replacement) };
}
