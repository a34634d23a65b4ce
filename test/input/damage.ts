import fc from "fast-check";

const WORDS = "__proto__ constructor id version eq in gt contains AND NOT asc d i b o a r s n u \0 \ud800 '";
const NUMBERS = [0, 1, 2, 3, -1, 0.5, 2 ** 31, 2 ** 53, 8.64e15, -8.64e15, 1e300];

/** Up to two edits for `damage`. What they put in is made of the protocol's words, and of these. */
export function editsWith(words) {
  const word = fc.constantFrom(...`${WORDS} ${words}`.split(" "));
  const leaf = fc.oneof(word, fc.constantFrom(...NUMBERS), fc.jsonValue({ maxDepth: 1 }));
  const junk = fc.oneof(leaf, fc.array(leaf, { maxLength: 3 }), fc.dictionary(word, leaf, { maxKeys: 2 }));
  const place = fc.noBias(fc.nat(1000));
  return fc.array(fc.tuple(place, fc.constantFrom("replace", "replace", "drop", "repeat"), junk), { maxLength: 2 });
}

/** Damages a real message, since wholly random input would never get past the first check. */
export function damage(message, changes) {
  const copy = structuredClone(message);
  for (const [at, how, value] of changes) {
    const places = [];
    const visit = (node) => {
      for (const name of typeof node === "object" && node ? Object.keys(node) : []) {
        places.push([node, name]);
        visit(node[name]);
      }
    };
    visit(copy);
    const [parent, name] = places[at % places.length] ?? [{}, ""];
    if (how === "replace") parent[name] = structuredClone(value);
    else if (!Array.isArray(parent)) delete parent[name];
    else parent.splice(name, how === "drop" ? 1 : 0, ...(how === "drop" ? [] : [structuredClone(parent[name])]));
  }
  return copy;
}
