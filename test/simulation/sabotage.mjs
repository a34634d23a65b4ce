// A module hook that takes one safeguard out of the built server as it loads, to show that the simulation notices.

const SAFEGUARDS = {
  tokens: ["submit/2-admit/tokens.js", /(function staleFields\(.*\{)/, "$1 return [];"],
  receipts: ["store/receipts.js", /(\*add\(.*\{)/, "$1 return;"],
};

let safeguard;

export function initialize(name) {
  safeguard = SAFEGUARDS[name];
  if (!safeguard) throw new Error(`--without takes ${Object.keys(SAFEGUARDS).join(" or ")}.`);
}

export async function load(url, context, next) {
  const loaded = await next(url, context);
  const [file, pattern, replacement] = safeguard;
  if (!url.endsWith(`/dist/server/${file}`)) return loaded;
  const source = String(loaded.source);
  if (!pattern.test(source)) throw new Error(`${file} no longer has the code that this hook removes.`);
  return { ...loaded, source: source.replace(pattern, replacement) };
}
