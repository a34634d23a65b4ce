// Links in a save. A link set is one that an association goes `through`. An insert of nothing but its key is a *link*, and
// a delete is an *unlink*. Each says how the store is to end up, so it is no conflict if the store is like that already.
//
// The pipeline imports this file alone. It calls, in this order:
//
// | Phase   | Seam               | Decides                                                        | In           |
// | ------- | ------------------ | -------------------------------------------------------------- | ------------ |
// | Parse   | `isLinkOrUnlink`   | Which changes these are                                        | link-sets.ts |
// | Admit   | `tokensOfUnlink`   | Which originals an unlink is judged by                         | link-sets.ts |
// | Compare | `settleLinks`      | Which of them have nothing to write                            | settle.ts    |
// | After   | `despiteLinkRaces` | Whether a refusal only means that another user has linked too  | races.ts     |
// | After   | `joinsRows`        | Whether a second insert of a row can be merged with the first  | link-sets.ts |

export { isLinkOrUnlink, joinsRows, tokensOfUnlink } from "./link-sets.js";
export { despiteLinkRaces } from "./races.js";
export { settleLinks } from "./settle.js";
