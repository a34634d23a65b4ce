// What generated files import. Applications have no use for these.
export {
  affinitySpelling,
  charSpelling,
  cidrSpelling,
  citextSpelling,
  dateSpelling,
  inetSpelling,
  intervalSpelling,
  macaddr8Spelling,
  macaddrSpelling,
  mergeJson,
  mergeSet,
  mergeSum,
  mergeText,
  nocaseSpelling,
  numericSpelling,
  realSpelling,
  timeSpelling,
  timestampSpelling,
  timestamptzSpelling,
  timetzSpelling,
  uuidSpelling,
} from "#protocol";
export { openClient } from "./client.js";
export { optionalFields } from "./fields/optional-fields.js";
export { instances } from "./instances.js";
export { links } from "./links/links.js";
export { revisions } from "./upgrade-edits.js";
export { withSpellings } from "./with-spellings.js";
